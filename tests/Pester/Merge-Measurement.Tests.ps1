BeforeDiscovery { . $PSScriptRoot/Setup.ps1 }
BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'Merge-Measurement' {
    It 'sums the lines of Bonamente (2019) and chains into the trials correction' {
        $sum = Merge-Measurement -31.4, -13.6 6.0, 5.6
        ($sum.Value, $sum.Uncertainty, $sum.Sigma).ForEach{ [math]::Round($_, 1) } | Should -Be -45, 8.2, 5.5
        [math]::Round(($sum | Get-TrialsProbability -Trials 10).GlobalPValue / $sum.PValue, 4) | Should -Be 10
    }

    It 'merges piped rows and numbers' {
        ('Value,Uncertainty', '10,1', '15,2' | ConvertFrom-Csv | Merge-Measurement -Method WeightedMean).Value | Should -Be 11
        (0, 1, 3 | Merge-Measurement -Method PoissonMean).Value | Should -Be (2 / 1.75)
        ('Counts', '0', '1', '3' | ConvertFrom-Csv | Merge-Measurement -Method PoissonMean).Value | Should -Be (2 / 1.75)
    }

    It 'gives no result when a row is bad' {
        'Value,Uncertainty', '10,1', '15,' | ConvertFrom-Csv | Merge-Measurement -ErrorAction SilentlyContinue -ErrorVariable faults | Should -BeNullOrEmpty
        "$faults" | Should -BeLike 'Piped row 2: Uncertainty is empty*'
    }

    It 'refuses uncertainties that are missing, too few or out of place' {
        { Merge-Measurement 1, 2 } | Should -Throw '*Uncertainty is missing*'
        { Merge-Measurement 1, 2 1 -ErrorAction Stop } | Should -Throw -ErrorId 'UnequalLengths,*'
        { Merge-Measurement 1, 2 1, 1 -Method PoissonMean } | Should -Throw '*counts alone*'
    }

    It 'advises picking one parameter of a fit' {
        { (Invoke-CountFit powerlaw "$Samples/good-fit.csv").Parameters | Merge-Measurement -ErrorAction Stop } | Should -Throw '*with Where-Object*'
    }

    It 'warns that the parameters of one fit are correlated' {
        Assert-OneWarning '*correlated*' { (Invoke-CountFit powerlaw "$Samples/good-fit.csv").Parameters | Where-Object Error | Merge-Measurement }
    }

    It 'merges a parameter of separate fits, which keep their names' {
        $indices = (Invoke-CountFit powerlaw "$Samples/good-fit.csv", "$Samples/faint-fit.csv").Parameters | Where-Object Name -EQ powerlaw.Index
        $indices.FitName | Should -Be 'good-fit', 'faint-fit'
        ($indices | Merge-Measurement -WarningAction Stop).Uncertainty | Should -Be (Merge-Measurement $indices.Value -Error $indices.Error).Uncertainty
    }
}
