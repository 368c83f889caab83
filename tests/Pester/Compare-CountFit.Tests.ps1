BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Compare-CountFit' {
    BeforeAll {
        $small = New-CountData 90, 120, 105, 80 -Model 100, 100, 100, 100
        $large = New-CountData 90, 120, 105, 80 -Model 95, 115, 100, 85
    }

    It 'gives the fall in C and its tail as scipy does' {
        # special.kl_div, chi2.sf and norm.isf
        $result = Compare-CountFit $small $large -ExtraParameters 1
        Assert-Near $result.DeltaC, $result.PValue, $result.Sigma 8.3070444606, 0.0039491603, 2.8821943829 1e-9
        Assert-Near ($large | Compare-CountFit $small -ExtraParameters 2).PValue 0.0157089883 1e-9
        Assert-Near (Compare-CountFit -Baseline $small -Alternative $large -ExtraParameters 1 -Trials 10).GlobalPValue 0.0387971287 1e-9
    }

    It 'counts the extra parameters of two fits' {
        $flat, $sloped = 'constant', 'powerlaw' | ForEach-Object { $small | Invoke-CountFit $_ }
        $result = Compare-CountFit $flat $sloped 3>$null
        $result.ExtraParameters | Should -Be 1
        Assert-Near $result.DeltaC ($flat.Statistic - $sloped.Statistic) 1e-9
    }

    It 'warns where the position of a line is free' {
        $data = Import-CountData "$Samples/good-fit.csv"
        $line = $data | Invoke-CountFit 'powerlaw + gaussian' -Freeze @{ 'gaussian.Sigma' = 0.1 } 3>$null
        (Compare-CountFit ($data | Invoke-CountFit powerlaw) $line 3>$null).Warning | Should -BeLike '*Find-SpectralLine*'
    }

    It 'advises -Simulations where the models differ over few counts' {
        $baseline = New-CountData 3, 100 -Model 0.5, 100
        $alternative = New-CountData 3, 100 -Model 3, 100
        Assert-OneWarning '*-Simulations*' { Compare-CountFit $baseline $alternative -ExtraParameters 1 }
    }

    It 'marks a p-value at the floor of a simulation' {
        $line = New-CountData -Counts (@(100) * 20 + 300 + @(100) * 20) -Name line
        $fit = $line | Invoke-CountFit constant 3>$null
        $larger = $line | Invoke-CountFit 'constant + gaussian' -Freeze @{ 'gaussian.Center' = 21; 'gaussian.Sigma' = 0.3 } 3>$null
        Compare-CountFit $fit $larger -Simulations 19 3>$null | Out-String | Should -Match '<0.05 +>1.96 +<0.05 +>1.96'
    }

    It 'refuses other counts, and datasets without a number of parameters' {
        $other = New-CountData 91, 120, 105, 80 -Model 95, 115, 100, 85
        { Compare-CountFit $small $other -ExtraParameters 1 -ErrorAction Stop } | Should -Throw -ErrorId 'DifferentData,*'
        { Compare-CountFit $small $large -ErrorAction Stop } | Should -Throw '*-ExtraParameters*' -ErrorId 'InvalidArgument,*'
    }
}
