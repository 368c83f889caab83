BeforeDiscovery {
    . "$PSScriptRoot/Setup.ps1"
    $cmdlets = foreach ($name in (Get-Module PoissonStats).ExportedCmdlets.Keys) {
        $help = Get-Help $name -Full
        $number = 0
        @{ Cmdlet = $name; Help = $help; Examples = @($help.examples.example | ForEach-Object { @{ Number = ++$number; Code = $_.code } }) }
    }
}

BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Help of <Cmdlet>' -ForEach $cmdlets {
    It 'has a synopsis, a description, an output type and explained examples' {
        $Help.details.description.Text | Should -Not -BeNullOrEmpty
        $Help.description.Text | Should -Not -BeNullOrEmpty
        (Get-Command $Cmdlet).OutputType | Should -Not -BeNullOrEmpty
        $Help.examples.example | Should -Not -BeNullOrEmpty
        foreach ($example in $Help.examples.example) {
            $example.code | Should -Match $Cmdlet
            $example.code | Should -Not -Match '(?m)^ {5}'
            -join $example.remarks.Text | Should -Not -BeNullOrEmpty
        }
    }

    It 'describes every parameter' {
        $known = @($Help.parameters.parameter.Where({ $_.description.Text }).name) +
            [Management.Automation.Cmdlet]::CommonParameters + [Management.Automation.Cmdlet]::OptionalCommonParameters
        (Get-Command $Cmdlet).Parameters.Keys | Where-Object { $_ -notin $known } | Should -BeNullOrEmpty
    }

    Context 'example <Number>' -ForEach $Examples {
        BeforeAll {
            $folder = Join-Path $TestDrive "$Cmdlet-$Number"
            Copy-Item -LiteralPath $Samples -Destination $folder -Recurse
            Push-Location -LiteralPath $folder
            try { $streams = @(& ([scriptblock]::Create($Code)) 2>&1 3>&1) }
            finally { Pop-Location }

            $noise, $output = $streams.Where({ $_ -is [Management.Automation.ErrorRecord] -or $_ -is [Management.Automation.WarningRecord] }, 'Split')
            $results = @($output.Where({ $_.GetType().Namespace -eq 'PoissonStats' }))
        }

        It 'gives something, with no error or warning' {
            $noise | Should -BeNullOrEmpty
            $written = @(Get-ChildItem -LiteralPath $folder).Count - @(Get-ChildItem -LiteralPath $Samples).Count
            $output.Count + $written | Should -BeGreaterThan 0
        }

        It 'prints within 80 columns' {
            # A narrow window cuts cells and drops columns; only prose may be wrapped. Listings of files are PowerShell's own.
            $shown = $output.Where({ $_ -isnot [IO.FileSystemInfo] })
            $narrow, $wide = 80, 400 | ForEach-Object { ($shown | Out-String -Width $_) -replace '\e\[[\d;]*m' }
            $narrow -split '\r?\n' | Where-Object { $_.TrimEnd().Length -gt 80 } | Should -BeNullOrEmpty
            $narrow -replace '\s' | Should -BeExactly ($wide -replace '\s')
            $narrow | Should -Not -CMatch '#ERR|\bNaN\b'

            # Views run under the caller's strict mode, and show nothing where they break it.
            & { Set-StrictMode -Version Latest; ($shown | Out-String -Width 80) -replace '\e\[[\d;]*m' } | Should -BeExactly $narrow
        }

        It 'survives Export-Csv, ConvertTo-Json and Export-Clixml' {
            foreach ($result in $results | Group-Object { $_.GetType() } | ForEach-Object { $_.Group[0] }) {
                $result | Export-Csv -LiteralPath "$folder/result.csv"
                $result | Export-Clixml -LiteralPath "$folder/result.xml"
                Get-Content -LiteralPath "$folder/result.csv" -Raw | Should -Not -Match '"(PoissonStats\.|System\.(?!Double\[))'
                $json = $result | ConvertTo-Json -WarningAction Stop
                $json.Length | Should -BeLessThan 500KB
                $json | Should -Not -CMatch '"NaN"'

                $copies = (Import-Csv -LiteralPath "$folder/result.csv"), ($json | ConvertFrom-Json), (Import-Clixml -LiteralPath "$folder/result.xml")
                foreach ($property in $result.PSObject.Properties.Where({ $_.Value -is [double] -or $_.Value -is [int] })) {
                    $copies.ForEach({ [double] $_.($property.Name) }) | Should -Be (@($property.Value) * 3) -Because $property.Name
                }
            }
        }
    }
}

Describe 'The reference' {
    It 'lists the values that a parameter accepts' {
        Get-Content -LiteralPath "$Repository/docs/cmdlets/Invoke-FitAudit.md" -Raw | Should -Match '`-FitStatistic` \| CStat, WStat, Chi2, PGStat, ShiftedPoisson \|'
    }
}

Describe 'about_PoissonStats' {
    It 'is found, and names only cmdlets that exist' {
        $text = Get-Help about_PoissonStats | Out-String
        $text | Should -Match 'GIVING DATA'
        [regex]::Matches($text, '\b[A-Z][a-z]+-[A-Z]\w+').Value | Where-Object { -not (Get-Command $_ -ErrorAction Ignore) } | Should -BeNullOrEmpty
    }
}
