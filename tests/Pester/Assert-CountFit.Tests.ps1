BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Assert-CountFit' {
    It 'passes in silence' {
        Assert-CountFit "$Samples/good-fit.csv" -FreeParameters 2 | Should -BeNullOrEmpty
    }

    It 'fails with the file, the reason and the numbers' {
        { Assert-CountFit "$Samples/scattered-fit.csv" -FreeParameters 2 -Because 'it is a calibrator' } |
            Should -Throw 'Expected the fit of *scattered-fit.csv to be acceptable, because it is a calibrator, but CStat is *p = *'
    }

    It 'never passes unchecked' {
        { Assert-CountFit "$TestDrive/missing.csv" } | Should -Throw -ErrorId 'FileNotFound*'
        { Assert-CountFit -Counts 1, -1 -Model 1, 1 } | Should -Throw -ErrorId 'NegativeCounts*'
        { @() | Assert-CountFit } | Should -Throw -ErrorId 'NoInput*'
    }

    It 'rounds the level in a failure' {
        { Assert-CountFit "$Samples/scattered-fit.csv" -FreeParameters 2 -SignificanceLevel (0.01 / 3) } | Should -Throw '*under 0.00333.'
    }
}

Describe 'The verdict on a fit' {
    BeforeAll { $joint = Invoke-CountFit powerlaw "$Samples/joint-fit.csv" -Global powerlaw.Index }

    It 'is one for a joint fit: that of Measure-SimultaneousFit' {
        $whole = $joint | Measure-SimultaneousFit
        $whole.Verdict | Should -Be Rejected
        @($joint | Test-CountFit) | Should -Be @($false)
        { $joint | Assert-CountFit } | Should -Throw "*but group $($whole.FailedGroups[0]) fails: global p = *"

        # The bad group alone is under this level, but not as one of several.
        $worst = $whole.Groups | Sort-Object PValue -Top 1
        $level = [math]::Min($whole.PValue, $worst.GlobalPValue) * 0.9
        $worst.PValue | Should -BeLessThan $level
        @($joint | Test-CountFit -SignificanceLevel $level) | Should -Be @($true)
        $joint | Assert-CountFit -SignificanceLevel $level
    }

    It 'allows for scatter in a joint fit' {
        @($joint | Test-CountFit -SystematicFraction 0.3) | Should -Be @($true)
    }

    It 'rests on chi-square where the values are not counts' {
        # About a fitted mean of 10.5 these give 4 x 4 = 16 on 3 degrees of freedom; scipy's chi2.sf is 0.00113.
        $data = 'a', 'b' | ForEach-Object { New-CountData -Counts 8.5, 12.5, 8.5, 12.5 -Error 1, 1, 1, 1 -Name $_ }
        $fit = $data[0] | Invoke-CountFit constant
        { $fit | Assert-CountFit } | Should -Throw '*Chi2 is 16.0 on 3 degrees of freedom: p = 0.00113 *'
        $fit | Test-CountFit -SystematicFraction 0.2 | Should -BeTrue
        $both = $data | Invoke-CountFit constant -Simultaneous
        ($both | Test-CountFit), ($both | Test-CountFit -SystematicFraction 0.2) | Should -Be $false, $true
        Get-Content ($fit | Export-FitReport "$TestDrive/chi2.html") -Raw | Should -BeLike '*>16.00<*>0.00113<*Rejected*'
        { $fit | Find-SpectralLine -ErrorAction Stop } | Should -Throw '*fitted by χ². Judge the fit with Get-Chi2Statistic*'
    }

    It 'says where counts were fitted by another statistic than the one judged' {
        $fit = New-CountData -Counts 90, 110, 95, 105 -Error 10, 10, 10, 10 | Invoke-CountFit constant -FitStatistic Chi2
        ($fit | Get-Chi2Statistic -Method Gaussian).Warning | Should -BeNullOrEmpty
        ($fit | Get-Chi2Statistic 3>$null).Warning | Should -BeLike '*-Method Gaussian judges that one.'
        ($fit | Get-CashStatistic 3>$null).Warning, ($fit | Measure-Overdispersion 3>$null).Warning | Should -BeLike '*assumes a fit by C*'
    }
}
