BeforeDiscovery {
    . "$PSScriptRoot/Setup.ps1"

    $pages = foreach ($file in Get-ChildItem -LiteralPath "$Repository/README.md", "$Repository/docs" -Filter *.md) {
        @{ Name = $file.Name; Path = $file.FullName; Text = Get-Content -LiteralPath $file.FullName -Raw }
    }
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # As GitHub makes them from the headings.
    function Get-Anchor([string] $Path) {
        (Get-Content -LiteralPath $Path) -match '^#+ ' -replace '^#+ |[^\w -]' -replace ' ', '-'
    }
}

Describe '<Name>' -ForEach $pages {
    It 'has no link that leads nowhere' {
        $broken = foreach ($link in [regex]::Matches($Text, '\]\(([^):#]*)(?:#([^)]+))?\)')) {
            $file, $anchor = $link.Groups[1, 2].Value
            $target = $file ? (Join-Path (Split-Path $Path) $file) : $Path
            if (-not (Test-Path -LiteralPath $target) -or ($anchor -and $anchor -notin (Get-Anchor $target))) { $link.Value }
        }
        $broken | Should -BeNullOrEmpty
    }

    It 'names no test that is gone' {
        $classes = (Get-ChildItem -LiteralPath "$Repository/tests/PoissonStats.Tests" -Filter *Tests.cs -Recurse).BaseName
        [regex]::Matches($Text, '(?<=`)\w+Tests(?=`)') | Where-Object Value -NotIn $classes | Should -BeNullOrEmpty
    }
}

Describe 'The README' {
    It 'has PowerShell that runs on the samples, and gives what its comments say' {
        $text = Get-Content -LiteralPath "$Repository/README.md" -Raw
        $code = [regex]::Matches($text, '(?s)```powershell\r?\n(.*?)```').ForEach({ $_.Groups[1].Value }) -join "`n"
        Copy-Item -Path "$Samples/*" -Destination $TestDrive
        Push-Location $TestDrive
        try { $output = & ([scriptblock]::Create("`$ErrorActionPreference = 'Stop'`n$code")) 3>&1 }
        finally { Pop-Location }

        $output.Where({ $_ -is [Management.Automation.WarningRecord] }) | Should -BeNullOrEmpty
        $text | Should -Match ('nothing: p = {0:0.00}' -f $output[0].PValue)
        $text | Should -Match ('rejected: ' + [regex]::Match((Get-Content "$TestDrive/verdict.svg" -Raw), 'p = [^)]+').Value)
        $output.Where({ $_ -is [PoissonStats.AuditRecord] -and $_.Flagged }).Name | Should -Be blackbody
    }
}
