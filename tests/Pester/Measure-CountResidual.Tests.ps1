BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Measure-CountResidual' {
    It 'tells the scattered sample from the good one' {
        $good, $scattered = Measure-CountResidual "$Samples/good-fit.csv", "$Samples/scattered-fit.csv"
        $good.ADPValue | Should -BeGreaterThan 0.01
        $scattered.ADPValue | Should -BeLessThan 0.01
    }

    It 'gives the statistics of scipy for Gaussian residuals' {
        $data = New-CountData 8.5, 9.1, 9.6, 9.9, 10.3, 10.6, 11.2, 12 -Model (@(10) * 8) -Error (@(1) * 8)
        $result = $data | Measure-CountResidual 3>$null

        # numpy's mean and std, scipy's kstest, and A² summed from norm.logcdf and norm.logsf
        Assert-Near $result.Mean, $result.StandardDeviation 0.15, 1.1301074538 1e-9
        Assert-Near $result.KSStatistic, $result.ADStatistic 0.1349303298, 0.2109074062 1e-9

        # Of the 70 orders of four signs of each kind, 2 have only two runs.
        $result.Runs | Should -Be 2
        Assert-Near $result.RunsPValue (2 / 70) 1e-12
    }

    It 'tests the residuals that Get-CountResidual gives for the same seed' {
        $mean = Get-CountResidual "$Samples/faint-fit.csv" -Seed 7 | Measure-Object QuantileResidual -Average
        Assert-Near (Get-Item "$Samples/faint-fit.csv" | Measure-CountResidual -Seed 7).Mean $mean.Average 1e-12
    }

    It 'refuses data without a model, and arrays of unequal length' {
        { New-CountData 1, 2 | Measure-CountResidual -ErrorAction Stop } | Should -Throw -ErrorId 'MissingModel,*'
        { Measure-CountResidual -Counts 1, 2 -Model 1 -ErrorAction Stop } | Should -Throw -ErrorId 'UnequalLengths,*'
    }
}
