BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'A likely slip' {
    BeforeAll { $file = "$Samples/good-fit.csv" }

    It 'is refused with advice: <Advice>' -ForEach @(
        @{ Advice = '0.05 for 95% confidence'; Slip = { Get-CashStatistic $file -SignificanceLevel 0.95 } }
        @{ Advice = '0.9 for 90%'; Slip = { Invoke-CountFit powerlaw $file -Confidence 90 } }
        @{ Advice = 'as -Expression'; Slip = { Invoke-CountFit -Model 'wabs*powerlaw' } }
        @{ Advice = "@{ 'wabs.NH' = 1 }"; Slip = { Invoke-CountFit 'wabs*powerlaw' $file -Freeze wabs.NH } }
        @{ Advice = 'comma: 0.5, 7.'; Slip = { Import-CountData $file -Range 0.5-7 } }
        @{ Advice = 'comma: 1e-1, 7.'; Slip = { Import-CountData $file -Range 1e-1:7 } }
        @{ Advice = 'wider than the data'; Slip = { Find-SpectralLine $file -Width 100 -ErrorAction Stop } }
        @{ Advice = 'with Where-Object'; Slip = { (Invoke-CountFit powerlaw $file).Parameters | Merge-Measurement -ErrorAction Stop } }
    ) {
        $Slip | Should -Throw "*$Advice*"
    }

    It 'gives one warning: <Advice>' -ForEach @(
        @{ Advice = 'exceeds SearchRange'; Slip = { Get-TrialsProbability -Sigma 3 -SearchRange 0.5, 7 -Resolution 50 } }
        @{ Advice = 'exceeds RestWavelength'; Slip = { Get-TrialsProbability -Sigma 3 -RestWavelength 21.6 -RedshiftRange 0, 0.5 -Resolution 50 } }
        @{ Advice = '-FreeParameters 1 is ignored'; Slip = { Invoke-CountFit powerlaw $file, $file | Get-CashStatistic -FreeParameters 1 } }
        @{ Advice = '-GlobalParameters 3 is ignored'; Slip = { Invoke-CountFit powerlaw "$Samples/joint-fit.csv" -Global powerlaw.Index | Measure-SimultaneousFit -GroupParameters 1 -GlobalParameters 3 } }
        @{ Advice = 'model sums to 2 and the counts to 2000'; Slip = { Measure-Overdispersion -Counts (@(100) * 20) -Model (@(0.1) * 20) } }
        @{ Advice = 'model sums to 1900'; Slip = { Measure-Overdispersion -Counts (@(90, 110) * 10) -Model (@(95) * 20) -FreeParameters 1 } }
        @{ Advice = 'correlated'; Slip = { (Invoke-CountFit powerlaw $file).Parameters | Where-Object Error | Merge-Measurement } }
    ) {
        $warnings = @(& $Slip 3>&1).Where({ $_ -is [Management.Automation.WarningRecord] })
        $warnings.Count | Should -Be 1
        $warnings[0].Message | Should -BeLike "*$Advice*"
    }

    It 'is not seen in a number of parameters that agrees with the fit' {
        (Invoke-CountFit powerlaw $file | Get-CashStatistic -FreeParameters 2 -WarningAction Stop).FreeParameters | Should -Be 2
    }
}

Describe 'Names' {
    It 'let the parameters of separate fits be told apart and merged' {
        $indices = (Invoke-CountFit powerlaw "$Samples/good-fit.csv", "$Samples/faint-fit.csv").Parameters | Where-Object Name -EQ powerlaw.Index
        $indices.FitName | Should -Be 'good-fit', 'faint-fit'
        ($indices | Merge-Measurement -WarningAction Stop).Uncertainty | Should -Be (Merge-Measurement $indices.Value -Error $indices.Error).Uncertainty
    }

    It 'are the same on a fit and on its verdict' {
        $fit = Invoke-CountFit powerlaw "$Samples/good-fit.csv"
        $verdict = $fit | Get-CashStatistic
        $verdict.FitStatistic | Should -BeOfType $fit.FitStatistic.GetType()
        [math]::Abs($verdict.Statistic - $fit.Statistic) | Should -BeLessThan 1e-8
    }

    It 'keep W from being taken for C after JSON' {
        $copy = Invoke-CountFit powerlaw "$Samples/source.pha" 3>$null | Get-CashStatistic -Simulations 19 3>$null | ConvertTo-Json | ConvertFrom-Json
        { $copy | Measure-Overdispersion -ErrorAction Stop } | Should -Throw '*W does not follow*'
    }

    It 'include -Rmf, and drop the extension of an image' {
        (Import-CountData "$Samples/source.pha" -Rmf "$Samples/source.rmf").Origin.Response | Should -BeLike '*source.rmf'
        (Find-PointSource "$Samples/field.csv" -ConeRadius 10).Name | Should -Be 'field'
    }
}
