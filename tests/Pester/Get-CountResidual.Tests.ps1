BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Get-CountResidual' {
    It 'gives the residuals of each bin that has a model' {
        (Get-CountResidual -Counts 90, 0, 120 -Model 100, 0, 100).ZScore | Should -Be -1, 2
    }

    It 'gives the deviances of scipy, and quantiles within the step of the distribution' {
        $bins = 'Counts,Model', '90,100', '120,100' | ConvertFrom-Csv | Get-CountResidual
        $bins.Residual | Should -Be -10, 20
        $bins.Low | Should -Be 0.5, 1.5

        # special.kl_div; and norm.ppf of poisson.cdf at y - 1 and y, which is -1.0522 to -0.9487 and 1.9075 to 2.0015
        Assert-Near $bins.Deviance -1.01740217, 1.93834301 1e-8
        Assert-Near $bins[0].QuantileResidual -1.00047 0.0518
        Assert-Near $bins[1].QuantileResidual 1.95448 0.0471
    }

    It 'divides by the errors of values that are not counts' {
        (New-CountData 8.5, 12.5 -Model 10.5, 10.5 -Error 1, 4 | Get-CountResidual).ZScore | Should -Be -2, 0.5
    }

    It 'repeats its quantiles until the seed changes' {
        $quantiles = { "$((Get-CountResidual "$Samples/faint-fit.csv" @args).QuantileResidual)" }
        & $quantiles | Should -Be (& $quantiles)
        & $quantiles -Seed 1 | Should -Not -Be (& $quantiles -Seed 2)
    }

    It 'refuses data without a model, and counts where the model is 0' {
        { New-CountData 1, 2 | Get-CountResidual -ErrorAction Stop } | Should -Throw -ErrorId 'MissingModel,*'
        { Get-CountResidual -Counts 1, 2 -Model 1, 0 -ErrorAction Stop } | Should -Throw -ErrorId 'ZeroModel,*'
    }
}
