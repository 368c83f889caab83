BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'The view' {
    It 'of <Of> reads as it should' -ForEach @(
        @{ Of = 'C'; Pattern = 'good-fit +198 +C 198.47'; Make = { Get-CashStatistic "$Samples/good-fit.csv" -FreeParameters 2 } }
        @{ Of = 'W'; Pattern = ' W \d'; Make = { Invoke-CountFit 'wabs*powerlaw' "$Samples/source.pha" | Get-CashStatistic -Simulations 19 } }
        @{ Of = 'chi-square'; Pattern = 'ModifiedGamma +198 '; Make = { Get-Chi2Statistic "$Samples/good-fit.csv" -FreeParameters 2 } }
        @{ Of = 'a line'; Pattern = 'Center +NetCounts.*GlobalSigma'; Make = { Find-SpectralLine "$Samples/good-fit.csv" -Width 0.1 -Direction Emission } }
        @{ Of = 'a redshift'; Pattern = 'Center +Redshift.*GlobalSigma'; Make = { Find-SpectralLine "$Samples/good-fit.csv" -Width 0.1 -RestWavelength 2 -RedshiftRange 0, 1 -Simulations 19 } }
        @{ Of = 'a component'; Pattern = 'wabs +Multiplicative'; Make = { Get-CountModel wabs } }
        @{ Of = 'centres'; Pattern = 'as Center'; Make = { Set-Content "$TestDrive/c.csv" 'energy,counts', '1,5', '2,6'; Import-CountData "$TestDrive/c.csv" } }
        @{ Of = 'a failed group'; Pattern = '(?m)^Rejected: 1 of \d+ groups fails \(.+\)\s+All groups together: p'; Make = { Measure-SimultaneousFit "$Samples/joint-fit.csv" -GroupParameters 1 -GlobalParameters 1 } }
        @{ Of = 'a written file'; Pattern = ' [1-9]\d+ view.svg'; Make = { New-CountData 1, 2 | Export-FitPlot "$TestDrive/view.svg" } }
    ) {
        Set-StrictMode -Version Latest
        & $Make 3>$null | Out-String -Width 80 | Should -Match $Pattern
    }

    It 'of a fit marks a one-sided interval' {
        $fit = Invoke-CountFit constant -Counts 9, 11 -Limit @{ 'constant.Factor' = 0, 11 } -Confidence 0.9
        $fit, $fit.Parameters[0] | ForEach-Object { $_ | Out-String } | Should -Match '11 one-sided'
    }

    It 'of a joint fit breaks no number, and shows once what is frozen alike' {
        $data = 1, 2 | ForEach-Object { Import-CountData "$Samples/good-fit.csv" -Group "a-long-name-of-group-$_" }
        $fit = $data | Invoke-CountFit powerlaw -Global powerlaw.Index -Freeze @{ 'powerlaw.Pivot' = 1e9 } -Start @{ 'powerlaw.Index' = 1.8 } -Confidence 0.9
        $view = $fit | Out-String -Width 80
        $view | Should -Be ($fit | Out-String -Width 400)
        [regex]::Matches($view, 'Pivot').Count | Should -Be 1
    }
}
