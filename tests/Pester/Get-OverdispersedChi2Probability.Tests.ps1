BeforeDiscovery { . $PSScriptRoot/Setup.ps1 }
BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'Get-OverdispersedChi2Probability' {
    It 'takes the systematic error as a fraction (Bonamente 2023, eq. 26)' {
        $result = Get-OverdispersedChi2Probability 6.6 1 -SystematicFraction 0.058 -LineCounts 800
        [math]::Round($result.SystematicSigma * $result.SystematicSigma, 1) | Should -Be 10.8
        [math]::Round($result.PValue, 2) | Should -Be 0.06
    }

    It 'solves for a critical value of Table 1' {
        [math]::Round((Get-OverdispersedChi2Probability -Confidence 0.99 -DegreesOfFreedom 2 -SystematicSigma 1).Statistic, 1) | Should -Be 9.5
    }

    It 'reproduces the reference table piped as it is' -Skip:$NoShared {
        $rows = Import-Csv (Join-Path $Shared 'reference/overdispersed-critical.csv') | Select-Object -First 6
        ($rows | Get-OverdispersedChi2Probability).Statistic.ForEach{ [math]::Round($_, 5) } | Should -Be $rows.CriticalValue.ForEach{ [math]::Round([double]$_, 5) }
    }

    It 'names a bad row and goes on' {
        $rows = 'Statistic,DegreesOfFreedom', '3,1.5', '4,2' | ConvertFrom-Csv
        ($rows | Get-OverdispersedChi2Probability -SystematicSigma 1 -ErrorAction SilentlyContinue -ErrorVariable faults).Statistic | Should -Be 4
        "$faults" | Should -BeLike 'Piped row 1: DegreesOfFreedom is 1.5*'
    }

    It 'refuses missing and conflicting arguments' {
        { Get-OverdispersedChi2Probability 3 1 } | Should -Throw '*systematic error is missing*'
        { Get-OverdispersedChi2Probability 3 1 -SystematicFraction 0.1 } | Should -Throw '*LineCounts is missing*'
        { Get-OverdispersedChi2Probability 3 1 -SystematicSigma 1 -Confidence 0.9 } | Should -Throw '*cannot be used together*'
    }

    It 'gives the id of a bad argument' {
        { Get-OverdispersedChi2Probability 3 1 } | Should -Throw -ErrorId 'InvalidArgument,*'
    }
}
