BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $data = Import-CountData "$Samples/source.pha" -Range 0.5, 7
    $fit = $data | Invoke-CountFit 'wabs*powerlaw'
    $law = @{ 'powerlaw.Norm' = 3; 'powerlaw.Index' = 2 }
}

Describe 'Get-CountFlux' {
    It 'gives limits that hold the flux from which the sample was drawn' {
        $flux = $fit | Get-CountFlux -Range 1, 5 -Unabsorbed -Confidence 0.99 -Distance 10
        $true5 = 1.602176634e-9 * 5e-4 * ([math]::Pow(5, 0.2) - 1) / 0.2
        $flux.EnergyFluxLower | Should -BeLessThan $true5
        $flux.EnergyFluxUpper | Should -BeGreaterThan $true5
        Assert-Near ($flux.LuminosityUpper / $flux.EnergyFluxUpper / 1e46) 1.19650 1e-5
        $flux.Name, $flux.Low, $flux.High, $flux.Without | Should -Be 'source', 1, 5, 'wabs'
    }

    It 'takes the band and the confidence of the fit' {
        $flux = $data | Invoke-CountFit 'wabs*powerlaw' -Confidence 0.68 | Get-CountFlux
        Assert-Near $flux.Low, $flux.High, $flux.Confidence 0.48, 7, 0.68 0.041
    }

    It 'integrates a model without data, in any unit' {
        Assert-Near (Get-CountFlux powerlaw $law -Range 1000, 2000 -RangeUnit eV).PhotonFlux 1.5 1e-9
    }

    It 'uses the abundances that it is given' {
        # XSPEC's tbabs has 1.824674e-22 cm2 with wilm at this energy.
        $values = @{ 'tbabs.nH' = 1; 'constant.Factor' = 1e4 }
        $flux = Get-CountFlux 'tbabs*constant' $values -Range 0.98186351, 0.98196351 -Abundance wilm
        Assert-Near (-[math]::Log($flux.PhotonFlux)) 1.824674 2e-3
    }

    It 'finds a table model from the current location' {
        Push-Location $Samples
        try { (Get-CountFlux 'atable{plasma.mod}' -WarningAction Ignore).PhotonFlux | Should -BeGreaterThan 0 }
        finally { Pop-Location }
    }

    It 'gives an absent line an upper limit' {
        $lined = $data | Invoke-CountFit 'wa(po+ga)' -Freeze @{ 'ga.LineE' = 6.4; 'ga.Sigma' = 0.05 }
        $continuum, $line = $lined | Get-CountFlux -Component * -WarningVariable said -WarningAction SilentlyContinue
        $continuum.IsUpperLimit, $line.IsUpperLimit, $continuum.EquivalentWidth | Should -Be $false, $true, $null
        $line.EquivalentWidthUpper | Should -BeGreaterThan 0
        "$said" | Should -BeLike '*gaussian is not detected*'
        $line | Out-String -Width 80 | Should -Match '95% upper limits[\s\S]*EquivalentWidth'
    }

    It 'goes on after <Id>' -ForEach @(
        @{ Id = 'NotAFit'; Make = { $data } }
        @{ Id = 'NotEnergy'; Make = { Invoke-CountFit constant -Counts 3, 4, 5 } }
    ) {
        $fluxes = (& $Make), $fit | Get-CountFlux -ErrorVariable faults -ErrorAction SilentlyContinue
        @($fluxes).Count | Should -Be 1
        $faults.FullyQualifiedErrorId | Should -BeLike "$Id,*"
    }

    It 'will not change the abundances of a fit' {
        { $fit | Get-CountFlux -Abundance wilm -ErrorAction Stop } | Should -Throw -ErrorId 'DifferentAbundance,*'
    }

    It 'refuses <Like>' -ForEach @(
        @{ Like = '*two numbers above 0*'; Given = @{ Range = 0, 10 } }
        @{ Like = '*the lower first*'; Given = @{ Range = 10, 2 } }
        @{ Like = '*takes two numbers*'; Given = @{ Range = 1, 2, 3, 4 } }
        @{ Like = '*not both*'; Given = @{ Redshift = 1; Distance = 1 } }
        @{ Like = '*give its distance*'; Given = @{ Redshift = 0 } }
        @{ Like = '*need -Redshift*'; Given = @{ HubbleConstant = 67 } }
        @{ Like = '*needs -Range*'; Given = @{ RangeUnit = 'TeV' } }
        @{ Like = '*no abundance table*'; Given = @{ Abundance = 'solar' } }
    ) {
        { Get-CountFlux powerlaw $law @Given } | Should -Throw $Like -ErrorId 'InvalidArgument,*'
    }
}

Describe 'Get-CountFlux on a sparse background' -Skip:$NoShared {
    # One blackbody fits either of two humps. The reference is a fit by the unbiased statistic, which prefers the other.
    It 'leaves the minimum that W was drawn into' {
        $humps = @{ 'bbody.KT' = 0.1; 'bbody.Norm' = 6e-7; 'bbody2.KT' = 3; 'bbody2.Norm' = 3e-6 }
        $draws = Import-CountData "$Shared/data/chandra/9774.pi" -Range 0.5, 7 -Ungrouped |
            Invoke-CountSimulation -Expression 'bbody+bbody' -Parameter $humps -Repeat 25 -Seed 1 -BackgroundExposure 3000
        $byW = $draws[6, 22, 23] | Invoke-CountFit bbody -WarningAction Ignore | Get-CountFlux -WarningAction Ignore
        $unbiased = $draws[6, 22, 23] | Invoke-CountFit bbody -FitStatistic ShiftedPoisson | Get-CountFlux
        Assert-Near (0..2).ForEach({ $byW[$_].EnergyFlux / $unbiased[$_].EnergyFlux }) 1, 1, 1 1e-3
    }
}
