BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Find-SpectralLine' {
    It 'finds through the response the line that a full fit finds' {
        $data = Import-CountData "$Samples/source.pha" -Range 1, 7 -NoBackground -Ungrouped
        $baseline = $data | Invoke-CountFit 'powerlaw'
        $peak = $baseline | Find-SpectralLine -Width 0.1 -Range 3, 6 -Direction Emission -Method Upcrossing -Top 1 3>$null
        $line = $data | Invoke-CountFit 'powerlaw + gaussian' -Freeze @{ 'gaussian.Center' = $peak.Center; 'gaussian.Sigma' = 0.1 }
        [math]::Abs((Compare-CountFit $baseline $line).DeltaC / $peak.DeltaC - 1) | Should -BeLessThan 0.01
    }

    It 'pipes its candidates into Get-TrialsProbability' {
        $peaks = Find-SpectralLine "$Samples/good-fit.csv" -FreeParameters 2 -Width 0.1 -Direction Emission
        $two = $peaks | Get-TrialsProbability -AtLeast 2
        $two.PValue, $two.AtLeast | Should -Be $peaks[1].PValue, 2
    }
}

Describe 'Compare-CountFit' {
    It 'warns where the position of a line is free' {
        $data = Import-CountData "$Samples/good-fit.csv"
        $line = $data | Invoke-CountFit 'powerlaw + gaussian' -Freeze @{ 'gaussian.Sigma' = 0.1 } 3>$null
        (Compare-CountFit ($data | Invoke-CountFit powerlaw) $line 3>$null).Warning | Should -BeLike '*Find-SpectralLine*'
    }
}
