BeforeDiscovery { . $PSScriptRoot/Setup.ps1 }
BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'Get-TrialsProbability' {
    It 'lowers 5.2 sigma to the 4.7 of Bonamente (2019), and solves back' {
        $result = Get-TrialsProbability -Sigma 5.2 -Trials 11
        [math]::Round($result.GlobalSigma, 1) | Should -Be 4.7
        [math]::Round((Get-TrialsProbability -GlobalPValue $result.GlobalPValue -Trials 11).Sigma, 9) | Should -Be 5.2
        [math]::Round((Get-TrialsProbability -GlobalSigma $result.GlobalSigma -Trials 11).Sigma, 9) | Should -Be 5.2
    }

    It 'counts the trials of a search' {
        (Get-TrialsProbability 0.01 -Resolution 0.05 -SearchRange 20, 22 -ExcludeRange 21, 21.5).Trials | Should -Be 30
        (Get-TrialsProbability 0.01 -Resolution 0.05 -RestWavelength 21.6 -RedshiftRange 0, 0.5).Trials | Should -Be 216
    }

    It 'prefers typed arguments, then PValue, Sigma, GlobalPValue and GlobalSigma' {
        $row = [ordered]@{ PValue = 0.5; Sigma = 2; GlobalPValue = 0.25; GlobalSigma = 4; Trials = 7 }
        ([pscustomobject]$row | Get-TrialsProbability -Sigma 3 -Trials 2 | ForEach-Object { [math]::Round($_.Sigma, 9), $_.Trials }) | Should -Be 3, 2
        ([pscustomobject]$row | Get-TrialsProbability -Resolution 1 -SearchRange 0, 5).Trials | Should -Be 5
        foreach ($name in 'PValue', 'Sigma', 'GlobalPValue', 'GlobalSigma') {
            [math]::Round(([pscustomobject]$row | Get-TrialsProbability).$name, 9) | Should -Be $row[$name]
            $row.Remove($name)
        }
    }

    It 'takes the results of Get-CashStatistic, even one whose p-value underflows' {
        $fits = (Get-CashStatistic -Counts 12, 9, 25 -Model 10, 10, 10), (Get-CashStatistic -Counts 9000, 9, 25 -Model 10, 10, 10)
        $results = $fits | Get-TrialsProbability -Trials 20
        [math]::Round($results[0].GlobalPValue, 12) | Should -Be ([math]::Round(1 - [math]::Pow(1 - $fits[0].PValue, 20), 12))
        [math]::Round($results[1].Log10GlobalPValue - $fits[1].Log10PValue, 5) | Should -Be 1.30103
    }

    It 'uses Log10PValue where PValue underflowed' {
        $result = [pscustomobject]@{ PValue = 0; Log10PValue = -500 } | Get-TrialsProbability -Trials 100
        [math]::Round($result.Log10GlobalPValue, 9) | Should -Be -498
    }

    It 'reads CSV rows, and goes on after a bad one' {
        $rows = 'Name,PValue,Sigma,Trials,AtLeast', 'a,0.003,,100,2', 'b,1.5,,100,1', 'c,,3,,1', 'd,,3,1,1' | ConvertFrom-Csv
        $results = $rows | Get-TrialsProbability -ErrorAction SilentlyContinue -ErrorVariable faults
        $results.Name | Should -Be 'a', 'd'
        $results.GlobalPValue.ForEach{ [math]::Round($_, 4) } | Should -Be 0.0367, 0.0027
        $faults.Count | Should -Be 2
        "$($faults[0])" | Should -BeLike 'Piped row 2 (b): PValue is 1.5*'
    }

    It 'gives one result for each Name from the k-th smallest p-value' {
        $rows = 'Name,PValue', 'a,0.2', 'b,0.01', 'a,0.0001', 'a,0.003', 'b,0.001', 'c,0.1' | ConvertFrom-Csv
        $results = $rows | Get-TrialsProbability -Trials 100 -AtLeast 2 -ErrorAction SilentlyContinue -ErrorVariable faults
        $results.GlobalPValue.ForEach{ [math]::Round($_, 4) } | Should -Be 0.0367, 0.2642
        $faults.FullyQualifiedErrorId | Should -BeLike 'TooFewCandidates,*'
    }

    It 'refuses <Arguments.Keys>' -ForEach @(
        @{ Arguments = @{ PValue = 5; Trials = 2 }; Message = '*PValue is 5*' }
        @{ Arguments = @{ PValue = 0.1; Sigma = 2; Trials = 2 }; Message = '*cannot be used together*' }
        @{ Arguments = @{ PValue = 0.1 }; Message = '*number of trials is unknown*' }
        @{ Arguments = @{ PValue = 0.1; SearchRange = 1, 2 }; Message = '*Resolution is missing*' }
        @{ Arguments = @{ PValue = 0.1; Trials = '1,5' }; Message = '*comma*' }
        @{ Arguments = @{ PValue = 0.1; Trials = 2; AtLeast = 3 }; Message = '*cannot hold 3*' }
    ) {
        { Get-TrialsProbability @Arguments } | Should -Throw $Message
    }

    It 'warns of a resolution wider than the search' {
        Assert-OneWarning '*exceeds SearchRange*' { Get-TrialsProbability -Sigma 3 -SearchRange 0.5, 7 -Resolution 50 }
    }

    It 'warns of a resolution wider than the wavelength' {
        Assert-OneWarning '*exceeds RestWavelength*' { Get-TrialsProbability -Sigma 3 -RestWavelength 21.6 -RedshiftRange 0, 0.5 -Resolution 50 }
    }

    It 'gives the id of a bad argument' {
        { Get-TrialsProbability -PValue 0.1 } | Should -Throw -ErrorId 'InvalidArgument,*'
    }

    It 'leaves a line whose global p-value is only a bound its place among the candidates' {
        $rows = @{ PValue = 1e-9; Trials = $null; GlobalIsUpperBound = $true }, @{ PValue = 0.01; Trials = 20 }, @{ PValue = 0.1; Trials = 20 }
        ($rows | Get-TrialsProbability -AtLeast 2).PValue | Should -BeLessThan 0.011
    }
}
