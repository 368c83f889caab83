BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $table = Join-Path $Samples 'good-fit.csv'
    $joint = Join-Path $Samples 'joint-fit.csv'
}

Describe 'Invoke-CountFit' {
    It 'fits arrays, where a constant is their mean' {
        (Invoke-CountFit constant -Counts 3, 0, 5, 2).Parameters.Value | Should -BeGreaterThan 2.499
        (Invoke-CountFit template -Counts 3, 0, 5, 2 -Model 1, 1, 2, 1).Parameters.Value | Should -BeLessThan 2.001
    }

    It 'hands its model and parameters to the test' {
        $fit = Invoke-CountFit powerlaw $table
        $verdict = $fit | Get-CashStatistic
        $verdict.FreeParameters | Should -Be 2
        [math]::Abs($verdict.CStat - $fit.Statistic) | Should -BeLessThan 1e-8
        $fit.Data[0].Model.Length | Should -Be $fit.Bins
    }

    It 'chooses W for a spectrum with a background, and has it judged by simulation' {
        $fit = Import-CountData (Join-Path $Samples 'source.pha') -Range 0.5, 7 -MinimumBackgroundCounts 5 | Invoke-CountFit 'wabs*powerlaw'
        $fit.FitStatistic | Should -Be WStat
        ($fit | Get-CashStatistic -Simulations 200).Method | Should -Be Simulation
    }

    It 'takes starts, frozen values and limits' {
        $fit = Invoke-CountFit powerlaw $table -Start @{ 'POWERLAW.phoindex' = 5.5 } -Limit @{ 'powerlaw.Index' = 5, 6 } -Freeze @{ 'powerlaw.Pivot' = 2 } -WarningAction Ignore
        $fit.Parameters[1].Value | Should -Be 5
        $fit.Parameters[1].AtLimit | Should -BeTrue
        $fit.Parameters[2].Value | Should -Be 2
    }

    It 'fits each dataset alone unless asked otherwise' {
        $groups = @(Import-CountData $joint).Count
        @(Invoke-CountFit powerlaw $joint).Count | Should -Be $groups
        $fit = Invoke-CountFit powerlaw $joint -Simultaneous -Global powerlaw.Index
        $fit.FreeParameters | Should -Be ($groups + 1)
        ($fit | Measure-SimultaneousFit).DegreesOfFreedom | Should -Be $fit.DegreesOfFreedom
    }

    It 'goes on after a dataset without counts' {
        $fits = (New-CountData -Counts 0, 0), (New-CountData -Counts 1, 2) | Invoke-CountFit constant -ErrorVariable faults -ErrorAction SilentlyContinue
        @($fits).Count | Should -Be 1
        $faults[0].FullyQualifiedErrorId | Should -BeLike 'NoCounts*'
    }

    It 'makes no simultaneous fit of part of its input' {
        Invoke-CountFit powerlaw $joint, (Join-Path $TestDrive 'none.csv') -Simultaneous -ErrorVariable faults -ErrorAction SilentlyContinue | Should -BeNullOrEmpty
        $faults[-1].FullyQualifiedErrorId | Should -BeLike 'IncompleteInput*'
    }

    It 'refuses <Message>' -ForEach @(
        @{ Arguments = @{ Start = @{ 'powerlaw.Index' = '1,5' } }; Message = '*comma*' }
        @{ Arguments = @{ Freeze = @{ 'powerlaw.Index' = $null } }; Message = '*empty*' }
        @{ Arguments = @{ Limit = @{ 'powerlaw.Index' = 1 } }; Message = '*two numbers*' }
        @{ Arguments = @{ Link = @{ 'powerlaw.Index' = { 2 } } }; Message = '*must be a string*' }
        @{ Arguments = @{ Confidence = 90 }; Message = '*fraction*' }
    ) {
        { Invoke-CountFit powerlaw $table @Arguments } | Should -Throw $Message
    }

    It 'survives export' {
        $fit = Invoke-CountFit powerlaw $table
        $json = $fit | ConvertTo-Json -WarningAction Stop
        ($json | ConvertFrom-Json).Parameters[0].Value | Should -Be $fit.Parameters[0].Value
        ($fit | ConvertTo-Csv | ConvertFrom-Csv).Parameters | Should -BeLike 'powerlaw.Norm=*'
        $fit | Export-Clixml TestDrive:/fit.xml
        (Import-Clixml TestDrive:/fit.xml).Statistic | Should -Be $fit.Statistic
    }

    It 'survives export with several datasets, which stay at hand in Data' {
        $tables = Import-CountData "$Samples/joint-fit.csv"
        $fit = $tables | Invoke-CountFit powerlaw -Global powerlaw.Index
        ($fit | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json).Data | Should -Be $tables.Name
        (ConvertTo-Json $fit -WarningAction Stop | ConvertFrom-Json).Statistic | Should -Be $fit.Statistic
        ($fit, $fit | ConvertTo-Json -Depth 3 -WarningAction Stop | ConvertFrom-Json).Count | Should -Be 2
        [int] ($fit | ConvertTo-Csv -WarningAction Stop | ConvertFrom-Csv).Bins | Should -Be $fit.Bins
        $fit | Export-Clixml TestDrive:/joint.xml -WarningAction Stop
        (Import-Clixml TestDrive:/joint.xml).Data[1].Counts | Should -Be $tables[1].Counts
        [PoissonStats.CountFit] $typed = $fit
        foreach ($data in $fit.Data, $typed.Data, ($fit | Select-Object Data).Data, ($fit | ForEach-Object Data), $fit.GetData()) {
            $data[1].Counts | Should -Be $tables[1].Counts
        }
    }

    It 'refuses the copy of a spectrum, which has lost its response' {
        $spectrum = Import-CountData "$Samples/source.pha" -Range 1, 7
        $spectrum | Export-Clixml TestDrive:/spectrum.xml
        foreach ($copy in (Import-Clixml TestDrive:/spectrum.xml), ($spectrum | ConvertTo-Json | ConvertFrom-Json)) {
            { $copy | Invoke-CountFit powerlaw -ErrorAction Stop } | Should -Throw -ErrorId 'MissingFile,*'
        }
    }

    It 'keeps its own copy of typed counts' {
        [double[]] $counts = 9, 10, 11
        $fit = Invoke-CountFit polynomial -Counts $counts
        $counts[0] = 100
        $fit.Data.TotalCounts | Should -Be 30
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = "Invoke-CountFit 'wabs*pow"; Expected = "'wabs*powerlaw'" }
        @{ Line = 'Invoke-CountFit powerlaw -Global powerlaw.I'; Expected = 'powerlaw.Index' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }

    It 'says that QDP densities are not per bin' {
        Set-Content "$TestDrive/rates.qdp" 'READ SERR 1 2', '1 0.5 9.5 1', '2 0.5 5.5 1', '3 0.5 3.5 1', '5 1.5 1.5 1'
        (Invoke-CountFit powerlaw "$TestDrive/rates.qdp" 3>$null).Warning | Should -BeLike '*per keV*'
    }

    It 'advises a fraction for a confidence in percent' {
        { Invoke-CountFit powerlaw "$Samples/good-fit.csv" -Confidence 90 } | Should -Throw '*0.9 for 90%*'
    }

    It 'advises -Expression for a model given as -Model' {
        { Invoke-CountFit -Model 'wabs*powerlaw' } | Should -Throw '*as -Expression*'
    }

    It 'shows how to freeze a parameter' {
        { Invoke-CountFit 'wabs*powerlaw' "$Samples/good-fit.csv" -Freeze wabs.NH } | Should -Throw "*@{ 'wabs.NH' = 1 }*"
    }

    It 'fits the sample spectrum as scipy does' {
        # From tests/PoissonStats.Tests/Fitting/sample_fits.py
        $fit = Import-CountData "$Samples/source.pha" -Range 0.5, 6.98 -MinimumCounts 25 | Invoke-CountFit 'wabs*powerlaw' -Confidence 0.9
        $index = $fit.Parameters | Where-Object Name -EQ powerlaw.Index
        Assert-Near $fit.Statistic, $index.Value, $index.Lower, $index.Upper 88.9815, 1.76887, 1.69883, 1.83984 1e-3
    }
}
