BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Invoke-CountSimulation' {
    It 'repeats with a seed, and only then' {
        $draw = { "$((Invoke-CountSimulation "$Samples/good-fit.csv" -Repeat 2 @args).Counts)" }
        & $draw -Seed 1 | Should -Be (& $draw -Seed 1)
        & $draw | Should -Not -Be (& $draw)
    }

    It 'draws with the variance <Variance> at a scatter of <Scatter>' -ForEach @(
        @{ Scatter = 0; Variance = 100 }
        @{ Scatter = 0.1; Variance = 200 }
    ) {
        # The law of total variance gives μ + (fμ)². The tolerances are four standard errors of 2000 draws.
        $draws = Invoke-CountSimulation -Counts (@(100) * 500) -Model (@(100) * 500) -Repeat 4 -SystematicFraction $Scatter -Seed 1
        $draws.Count | Should -Be 4
        $draws.Model | Select-Object -Unique | Should -Be 100
        $moments = $draws.Counts | Measure-Object -Average -StandardDeviation
        Assert-Near $moments.Average 100 (4 * [math]::Sqrt($Variance / 2000))
        Assert-Near ([math]::Pow($moments.StandardDeviation, 2)) $Variance (4 * $Variance * [math]::Sqrt(2 / 2000))
    }

    It 'keeps response and background, so that a draw fits back to its truth' {
        $fit = Import-CountData "$Samples/source.pha" -Range 0.5, 7 -MinimumBackgroundCounts 3 | Invoke-CountFit 'wabs*powerlaw'
        $again = $fit | Invoke-CountSimulation -Seed 1 | Invoke-CountFit 'wabs*powerlaw'
        $again.FitStatistic | Should -Be 'WStat'
        $truth, $found = $fit.Parameters + $again.Parameters | Where-Object Name -EQ 'powerlaw.Index'
        [math]::Abs($found.Value - $truth.Value) | Should -BeLessThan (4 * $found.Error)
    }

    It 'refuses data without a model, and no draws' {
        { New-CountData 1, 2 | Invoke-CountSimulation -ErrorAction Stop } | Should -Throw -ErrorId 'MissingModel,*'
        { Invoke-CountSimulation "$Samples/good-fit.csv" -Repeat 0 } | Should -Throw -ErrorId 'ParameterArgumentValidationError,*'
    }
}
