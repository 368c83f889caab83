BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Get-Chi2Statistic' {
    It 'gives a result for each method, and goes on after one that does not suit' {
        $results = Get-Chi2Statistic -Counts 90, 120 -Model 100, 100 -Method Pearson, Gaussian, Neyman -ErrorVariable errors -ErrorAction SilentlyContinue
        $results.Statistic | Should -Be 5, (100 / 90 + 400 / 120)
        $errors.Exception.ErrorId | Should -Be 'MissingError'
    }
}

Describe 'Get-CountResidual and Measure-CountResidual' {
    It 'gives the residuals of each bin that has a model' {
        (Get-CountResidual -Counts 90, 0, 120 -Model 100, 0, 100).ZScore | Should -Be -1, 2
    }

    It 'tells the scattered sample from the good one' {
        $good, $scattered = Measure-CountResidual "$Samples/good-fit.csv", "$Samples/scattered-fit.csv"
        $good.ADPValue | Should -BeGreaterThan 0.01
        $scattered.ADPValue | Should -BeLessThan 0.01
    }
}

Describe 'Invoke-CountSimulation' {
    It 'repeats with a seed, and only then' {
        $draw = { "$((Invoke-CountSimulation "$Samples/good-fit.csv" -Repeat 2 @args).Counts)" }
        & $draw -Seed 1 | Should -Be (& $draw -Seed 1)
        & $draw | Should -Not -Be (& $draw)
    }

    It 'keeps response and background, so that a draw fits back to its truth' {
        $fit = Import-CountData "$Samples/source.pha" -Range 0.5, 7 -MinimumBackgroundCounts 3 | Invoke-CountFit 'wabs*powerlaw'
        $again = $fit | Invoke-CountSimulation -Seed 1 | Invoke-CountFit 'wabs*powerlaw'
        $again.FitStatistic | Should -Be 'WStat'
        $truth, $found = $fit.Parameters + $again.Parameters | Where-Object Name -EQ 'powerlaw.Index'
        [math]::Abs($found.Value - $truth.Value) | Should -BeLessThan (4 * $found.Error)
    }
}

Describe 'Warnings' {
    It 'a fit of QDP densities says that they are not per bin' {
        Set-Content "$TestDrive/rates.qdp" 'READ SERR 1 2', '1 0.5 9.5 1', '2 0.5 5.5 1', '3 0.5 3.5 1', '5 1.5 1.5 1'
        (Invoke-CountFit powerlaw "$TestDrive/rates.qdp" 3>$null).Warning | Should -BeLike '*per keV*'
    }

    It 'a sparse joint fit from a table says that its overall p-value is too high' {
        (Measure-SimultaneousFit "$Samples/faint-fit.csv", "$Samples/faint-fit.csv" -GroupParameters 1 -GlobalParameters 1 3>$null).Warning |
            Should -BeLike '*overall p-value is too high*'
    }
}
