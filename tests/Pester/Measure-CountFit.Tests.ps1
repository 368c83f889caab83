# The expected values are the simulated truths of the samples: see their headers.
BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $blackbody = Import-CountData "$Samples/blackbody.pha" -Range 0.5, 7
    $wrong = $blackbody | Invoke-CountFit powerlaw
}

Describe 'Measure-CountFit' {
    It 'rejects a power law for a blackbody, which C passes, and accepts the blackbody' {
        ($wrong | Get-CashStatistic).Verdict | Should -Be Acceptable
        $result = $wrong | Measure-CountFit
        "$($result.Verdict) $($result.Cause)" | Should -Be 'Rejected Shape'
        $result.PValue | Should -BeLessThan 1e-6
        ($blackbody | Invoke-CountFit bbody | Measure-CountFit).Opinion | Should -Match '^Acceptable .* but these \d+ counts would reveal only a misfit above \d\d%$'
    }

    It 'finds the line of obs4, at 2 keV' {
        $result = Measure-CountFit "$Samples/joint-fit.csv" -FreeParameters 1 | Where-Object Verdict -EQ Rejected
        "$($result.Name) $($result.Cause)" | Should -Be 'obs4 Feature'
        $result.Low -lt 2 -and $result.High -gt 2 -and $result.High - $result.Low -lt 0.6 -and $result.Excess -gt 0 | Should -BeTrue
    }

    It 'allows for the 5% scatter of a bright table either way' {
        $table = @{ Path = "$Samples/scattered-fit.csv"; FreeParameters = 2 }
        (Measure-CountFit @table).Cause | Should -Be Scatter
        (Measure-CountFit @table -SystematicFraction 0.05).Verdict | Should -Be Acceptable
        (Measure-CountFit @table -Tolerance 0.05).Opinion | Should -BeLike 'Acceptable within 5%*'
    }

    It 'gives one verdict for a file, its rows and its arrays' {
        $data = Import-CountData "$Samples/good-fit.csv"
        $rows = Get-Content "$Samples/good-fit.csv" | Where-Object { $_ -notlike '#*' } | ConvertFrom-Csv
        ($rows | Measure-CountFit -FreeParameters 2).PValue | Should -Be ($data | Measure-CountFit -FreeParameters 2).PValue
        (Measure-CountFit -Counts $data.Counts -Model $data.Model -FreeParameters 2).ScatterPValue.ToString('F6') |
            Should -Be ($data | Get-CashStatistic -FreeParameters 2).PValue.ToString('F6')
    }

    It 'judges fits by W and by ShiftedPoisson alike, without simulation' {
        $spectrum = Import-CountData "$Samples/source.pha" -Range 0.5, 7
        $results = 'WStat', 'ShiftedPoisson' | ForEach-Object { $spectrum | Invoke-CountFit 'wabs*powerlaw' -FitStatistic $_ | Measure-CountFit }
        $results.Verdict | Should -Be Acceptable, Acceptable
        $results.Simulations | Should -Be $null, $null
        [Math]::Abs($results[0].PValue - $results[1].PValue) | Should -BeLessThan 1e-3
    }

    It 'marks a simulated p-value at its floor' {
        $result = $wrong | Measure-CountFit -Simulations 199 -WarningAction Ignore
        $result.PValue.ToString('F4', [cultureinfo]::InvariantCulture) | Should -Be '0.0050'
        $result.Opinion | Should -BeLike 'Rejected (p < 0.005)*'
    }

    It 'goes on after a bad dataset, and stops at a bad argument' {
        $results = (New-CountData 1, -2 1, 1), $wrong | Measure-CountFit -ErrorVariable faults -ErrorAction SilentlyContinue
        @($results).Count | Should -Be 1
        $faults[0].FullyQualifiedErrorId | Should -BeLike 'NegativeCounts*'
        { $wrong | Measure-CountFit -Tolerance 3 } | Should -Throw '*0.03 for 3%*'
    }

    It 'fits its view in 80 columns without breaking a word, and exports plainly' {
        $result = $wrong | Measure-CountFit
        ($result | Out-String -Width 80) -replace '\s+', ' ' | Should -BeLike "*$($result.Opinion)*"
        ($result | ConvertTo-Json -WarningAction Stop).Length | Should -BeLessThan 2000
    }

    It 'is drawn and reported' {
        $result = $wrong | Measure-CountFit
        Get-Content ($result | Export-FitPlot "$TestDrive/v.svg") -Raw | Should -Match '(?s)shape correction.*worst window.*Rejected'
        Get-Content ($result | Export-FitReport "$TestDrive/v.html") -Raw | Should -Match 'the shape is off'
    }

    It 'accepts the absorbed power law of 3C 273, and not a blackbody' -Skip:$NoShared {
        $quasar = Import-CountData "$Shared/data/chandra/3c273.pi" -Range 0.5, 7
        $results = 'wabs*powerlaw', 'bbody' | ForEach-Object { $quasar | Invoke-CountFit $_ -WarningAction Ignore | Measure-CountFit -WarningAction Ignore }
        $results.Verdict | Should -Be Acceptable, Rejected
    }
}

Describe '-Test Combined' {
    It 'closes the gates that C leaves open, with a warning where it is not asked for' {
        $wrong | Test-CountFit -WarningVariable warned -WarningAction SilentlyContinue | Should -BeTrue
        "$warned" | Should -BeLike '*the combined test rejects it*-Test Combined*'
        $wrong | Test-CountFit -Test Combined | Should -BeFalse
        { $wrong | Assert-CountFit -Test Combined } | Should -Throw '*the shape is off*'
    }

    It 'is implied by -Tolerance, which -Test Cash refuses' {
        $wrong | Test-CountFit -Tolerance 0.01 | Should -BeFalse
        $wrong | Test-CountFit -Tolerance 0.6 | Should -BeTrue
        { $wrong | Test-CountFit -Test Cash -Tolerance 0.03 } | Should -Throw '*belongs to -Test Combined*'
    }

    It 'gives one boolean with -All, which is false unless everything was judged' {
        $options = @{ FreeParameters = 2; Test = 'Combined'; All = $true; ErrorAction = 'SilentlyContinue'; WarningAction = 'Ignore' }
        Test-CountFit "$Samples/good-fit.csv", "$Samples/faint-fit.csv" @options | Should -BeExactly $true
        Test-CountFit "$Samples/scattered-fit.csv", "$Samples/good-fit.csv" @options | Should -BeExactly $false
        Test-CountFit "$Samples/good-fit.csv", "$Samples/absent.csv" @options | Should -BeExactly $false
        @() | Test-CountFit @options | Should -BeExactly $false
    }

    It 'names the bad group of a joint fit and its cause' {
        $fit = Invoke-CountFit powerlaw "$Samples/joint-fit.csv" -Global powerlaw.Index
        $result = $fit | Measure-SimultaneousFit -Test Combined
        $result.FailedGroups | Should -Be obs4
        $result | Out-String | Should -Match 'obs4: \d\d% too many counts from'
        $fit | Test-CountFit -Test Combined | Should -BeExactly $false
    }

    It 'flags in an audit what C passes, and does not reuse the records of C' {
        $audit = @{ Path = "$Samples/blackbody.pha"; Expression = 'powerlaw'; Range = 0.5, 7; OutputDirectory = "$TestDrive/audit" }
        (Invoke-FitAudit @audit).Flagged | Should -Be 0
        (Invoke-FitAudit @audit -Test Combined).Flagged | Should -Be 1
        (Import-FitAudit "$TestDrive/audit").Message | Should -BeLike 'Rejected*the shape is off*'
        (Invoke-FitAudit @audit -Test Combined).Reused | Should -Be 1
        (Invoke-FitAudit @audit -Tolerance 0.6).Flagged | Should -Be 0
    }
}

Describe 'A search for lines' {
    It 'warns of a continuum whose shape is rejected' {
        ($wrong | Find-SpectralLine -Simulations 19 -Top 1 -WarningAction Ignore).Warning | Should -BeLike "*continuum's shape is rejected*"
    }

    It 'does not blame the continuum for a strong line' {
        $line = Import-CountData "$Samples/joint-fit.csv" | Where-Object Name -EQ obs4
        ($line | Measure-CountFit -FreeParameters 2).ShapePValue | Should -BeLessThan 1e-4
        ($line | Find-SpectralLine -FreeParameters 2 -Width 0.1 -Top 1 -WarningAction Ignore).Warning | Should -Not -BeLike '*continuum*'
    }
}
