BeforeDiscovery { . $PSScriptRoot/Setup.ps1 }
BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'Get-PoissonInterval' {
    It 'gives the 1 sigma limits tabulated by Gehrels (1986)' {
        $results = Get-PoissonInterval 0, 1, 10
        $results.Upper.ForEach{ [math]::Round($_, 2) } | Should -Be 1.84, 3.30, 14.27
        $results.Lower.ForEach{ [math]::Round($_, 2) } | Should -Be 0, 0.17, 6.89
        [math]::Round($results[0].Confidence, 4) | Should -Be 0.6827
    }

    It 'tells one-sided limits from central intervals' {
        [math]::Round((Get-PoissonInterval 0 -Confidence 0.95 -OneSided).Upper, 3) | Should -Be 2.996
        [math]::Round((Get-PoissonInterval 0 -Confidence 0.95).Upper, 3) | Should -Be 3.689
    }

    It 'takes numbers and rows from the pipeline, and names a bad one' {
        $results = 1, 2.5, $null, [pscustomobject]@{ Counts = '3' } | Get-PoissonInterval -ErrorAction SilentlyContinue -ErrorVariable faults
        $results.Counts | Should -Be 1, 3
        $faults.Count | Should -Be 2
        "$($faults[0])" | Should -BeLike 'Piped row 2: Counts is 2.5*'
    }

    It 'warns where the approximation fails' {
        $null = Get-PoissonInterval 1 -Sigma 3 -Method Gehrels -WarningAction SilentlyContinue -WarningVariable warnings
        "$warnings" | Should -BeLike '*-Method Exact*'
    }

    It 'refuses bad arguments' {
        { Get-PoissonInterval 1 -Confidence 95 } | Should -Throw '*percentage*'
        { 1 | Get-PoissonInterval -Sigma 0 } | Should -Throw '*Sigma is 0*'
    }

    It 'gives the id of a bad argument' {
        { Get-PoissonInterval 1 -Sigma 0 } | Should -Throw -ErrorId 'InvalidArgument,*'
    }
}
