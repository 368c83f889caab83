BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Measure-Overdispersion' {
    It 'gives the design values of Bonamente (2023) for typed and piped summaries' {
        $one = Measure-Overdispersion -CStat 1023.5 -DegreesOfFreedom 753 -TotalCounts 583609
        [math]::Round($one.DesignSigma, 1) | Should -Be 109.4
        $both = 'CStat,DegreesOfFreedom,TotalCounts', '1023.5,753,583609', '839.2,681,551270' | ConvertFrom-Csv | Measure-Overdispersion -Combine
        [math]::Round($both.DesignSigma, 1) | Should -Be 123.4
    }

    It 'names an empty cell of a piped summary' {
        { 'CStat,DegreesOfFreedom,TotalCounts', '1023.5,753,' | ConvertFrom-Csv | Measure-Overdispersion -ErrorAction Stop } |
            Should -Throw '*TotalCounts is empty*'
    }

    It 'finds the scatter of a real observation as numpy does' -Skip:$NoShared {
        $result = Measure-Overdispersion "$Shared/data/tables/xmm-pn.csv" -FreeParameters 3
        [math]::Round($result.SystematicFraction, 3) | Should -Be 0.124
    }

    It 'warns of a model in another unit' {
        Assert-OneWarning '*model sums to 2 and the counts to 2000*' { Measure-Overdispersion -Counts (@(100) * 20) -Model (@(0.1) * 20) }
    }

    It 'warns of a fitted model that misses the total' {
        Assert-OneWarning '*model sums to 1900*' { Measure-Overdispersion -Counts (@(90, 110) * 10) -Model (@(95) * 20) -FreeParameters 1 }
    }

    It 'does not take W for C after JSON' {
        $copy = Invoke-CountFit powerlaw "$Samples/source.pha" 3>$null | Get-CashStatistic -Simulations 19 3>$null | ConvertTo-Json | ConvertFrom-Json
        { $copy | Measure-Overdispersion -ErrorAction Stop } | Should -Throw '*W does not follow*'
    }

    It 'refuses data without a model' {
        { New-CountData 1, 2 | Measure-Overdispersion -ErrorAction Stop } | Should -Throw -ErrorId 'MissingModel,*'
    }
}
