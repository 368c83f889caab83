BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'The module' {
    It 'lists in its manifest exactly the cmdlets of its assembly' {
        $built = (Get-Command Get-CashStatistic).ImplementingType.Assembly.GetTypes().GetCustomAttributes([Management.Automation.CmdletAttribute], $false) |
            ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object
        (Import-PowerShellDataFile -LiteralPath "$Repository/PoissonStats.psd1").CmdletsToExport | Sort-Object | Should -Be $built
    }

    It 'has a file of tests for each cmdlet' {
        $untested = (Get-Module PoissonStats).ExportedCmdlets.Keys.Where({
                $file = Join-Path $PSScriptRoot "$_.Tests.ps1"
                -not ((Test-Path -LiteralPath $file) -and (Select-String -LiteralPath $file -Pattern "^Describe '$_'" -Quiet))
            })
        $untested | Should -BeNullOrEmpty
    }

    It 'has the version of its assembly' {
        (Get-Command Get-CashStatistic).ImplementingType.Assembly.GetName().Version.ToString(3) | Should -Be "$((Get-Module PoissonStats).Version)"
    }

    It 'loads every view of module/views' {
        $written = Get-ChildItem -LiteralPath "$Repository/module/views" | Select-Xml '//View/Name' | ForEach-Object { $_.Node.InnerText }
        $written | Should -Not -BeNullOrEmpty
        $loaded = (Get-FormatData PoissonStats*).FormatViewDefinition.Name
        $written | Should -BeIn $loaded
    }

    It 'has a warm-up that gets as far as a verdict, since its faults are silent' {
        $warmUp = (Get-Command Get-CashStatistic).ImplementingType.Assembly.GetType('PoissonStats.WarmUp')
        $warmUp.GetMethod('Run', [Reflection.BindingFlags] 'NonPublic, Static').Invoke($null, @()) | Should -BeOfType PoissonStats.CombinedResult
    }

    It 'works beside MathNet 4.15 loaded <When>' -ForEach @(
        @{ When = 'before it'; Steps = '{0}; {1}' }
        @{ When = 'after it'; Steps = '{1}; {0}' }
    ) {
        $env:OTHER_MATHNET = Join-Path (& "$Repository/build/Get-TestPackage.ps1" MathNet.Numerics) 'lib/netstandard2.0/MathNet.Numerics.dll'
        $use = 'Import-Module ../../PoissonStats.psd1; (Get-CashStatistic good-fit.csv -FreeParameters 2).PValue.ToString([cultureinfo]::InvariantCulture)'
        $versions = '[AppDomain]::CurrentDomain.GetAssemblies().GetName().Where({ $_.Name -eq ''MathNet.Numerics'' }).Version.Major | Sort-Object'
        try {
            $p, $loaded = & "$Repository/build/Invoke-FreshShell.ps1" -WorkingDirectory $Samples -Command (
                ($Steps -f 'Add-Type -LiteralPath $env:OTHER_MATHNET', $use) + "; $versions")
        }
        finally { $env:OTHER_MATHNET = $null }

        [double] $p | Should -Be (Get-CashStatistic -LiteralPath "$Samples/good-fit.csv" -FreeParameters 2).PValue
        $loaded | Should -Be 4, 5
    }
}

Describe 'The sample <_>' -ForEach 'good-fit.csv', 'scattered-fit.csv', 'faint-fit.csv', 'joint-fit.csv' {
    BeforeAll { $lines = Get-Content -LiteralPath "$Samples/$_" }

    It 'says that it is simulated' {
        $lines[0] | Should -BeLike '# Simulated*'
    }

    It 'solves the likelihood equations of a power law' {
        $rows = $lines -notlike '#*' | ConvertFrom-Csv
        foreach ($group in $rows | Group-Object Group) {
            [Math]::Abs(($group.Group | ForEach-Object { $_.Counts - $_.Model } | Measure-Object -Sum).Sum) | Should -BeLessThan 1e-3
        }

        # The edges are written to five decimals, which moves this sum by about 0.002.
        $slope = $rows | ForEach-Object { ($_.Counts - $_.Model) * [Math]::Log([double] $_.Low * $_.High) / 2 } | Measure-Object -Sum
        [Math]::Abs($slope.Sum) | Should -BeLessThan 0.02
    }
}
