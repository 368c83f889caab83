BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Test-CountFit' {
    It 'is false only for a rejected fit' {
        Test-CountFit "$Samples/good-fit.csv", "$Samples/scattered-fit.csv" -FreeParameters 2 | Should -Be $true, $false
        Test-CountFit "$Samples/scattered-fit.csv" -FreeParameters 2 -SystematicFraction 0.05 | Should -BeTrue
        Test-CountFit -Counts (@(100) * 50) -Model (@(100) * 50) | Should -BeTrue
    }

    It 'turns at the p-value of scipy' {
        # About a fitted mean of 10.5 these give 16 on 3 degrees of freedom, where chi2.sf is 0.001134.
        $fit = New-CountData 8.5, 12.5, 8.5, 12.5 -Error 1, 1, 1, 1 | Invoke-CountFit constant
        $fit | Test-CountFit -SignificanceLevel 0.00113 | Should -BeTrue
        $fit | Test-CountFit -SignificanceLevel 0.00114 | Should -BeFalse
    }

    It 'filters piped files' {
        $files = Get-Item "$Samples/good-fit.csv", "$Samples/scattered-fit.csv"
        ($files | Where-Object { $_ | Test-CountFit -FreeParameters 2 }).Name | Should -Be 'good-fit.csv'
    }

    It 'gives an error and no value for what it cannot judge' {
        $values = @(Test-CountFit "$TestDrive/missing.csv", "$Samples/good-fit.csv" -FreeParameters 2 -ErrorVariable faults -ErrorAction SilentlyContinue)
        $values | Should -Be @($true)
        $faults[-1].FullyQualifiedErrorId | Should -BeLike 'FileNotFound,*'
        { Test-CountFit -Counts 1, -1 -Model 1, 1 -ErrorAction Stop } | Should -Throw -ErrorId 'NegativeCounts,*'
    }
}
