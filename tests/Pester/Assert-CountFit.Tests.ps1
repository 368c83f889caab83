BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Test-CountFit' {
    It 'is false only for a rejected fit' {
        Test-CountFit "$Samples/good-fit.csv", "$Samples/scattered-fit.csv" -FreeParameters 2 | Should -Be $true, $false
        Test-CountFit "$Samples/scattered-fit.csv" -FreeParameters 2 -SystematicFraction 0.05 | Should -BeTrue
        Test-CountFit -Counts (@(100) * 50) -Model (@(100) * 50) | Should -BeTrue
    }
}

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
}
