BeforeDiscovery { . $PSScriptRoot/Setup.ps1 }
BeforeAll {
    . $PSScriptRoot/Setup.ps1
    $rows = foreach ($group in 'a', 'b', 'c') {
        foreach ($counts in 90, 110, 105, 95) {
            [pscustomobject]@{ Group = $group; Counts = $group -eq 'b' ? 100 + 4 * ($counts - 100) : $counts; Model = 100 }
        }
    }
}

Describe 'Measure-SimultaneousFit' {
    It 'names obs2 although the whole fit passes' -Skip:$NoShared {
        $result = Measure-SimultaneousFit (Join-Path $Shared 'data/tables/four-observations.csv') -GroupParameters 1 -GlobalParameters 1
        $result.FailedGroups | Should -Be 'obs2'
        $result.PValue | Should -BeGreaterThan 0.01
        $result.Verdict | Should -Be 'Rejected'
        $result.StackedResiduals.Count | Should -Be 446
    }

    It 'takes rows, and parameters for each group' {
        $result = $rows | Measure-SimultaneousFit -GroupParameters 0, 1, 2 -GlobalParameters 1
        $result.Groups.DegreesOfFreedom | Should -Be 4, 3, 2
        $result.DegreesOfFreedom | Should -Be 8
        $result.Chi2 | Should -Be 45
        $result.FailedGroups | Should -Be 'b'
    }

    It 'keeps the failed groups through CSV and JSON' {
        $result = $rows | Measure-SimultaneousFit
        ($result | ConvertTo-Csv | ConvertFrom-Csv).FailedGroups | Should -Be 'b'
        ($result | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json).Groups[1].Chi2 | Should -Be 40
    }

    It 'gives no verdict on part of the input' {
        $rows + [pscustomobject]@{ Group = 'd'; Counts = ''; Model = 1 } |
            Measure-SimultaneousFit -ErrorAction SilentlyContinue -ErrorVariable faults | Should -BeNullOrEmpty
        "$faults" | Should -BeLike '*row 13*'
    }

    It 'refuses a list of parameters that does not match the groups' {
        { $rows | Measure-SimultaneousFit -GroupParameters 1, 1 } | Should -Throw '*2 numbers for 3 groups*'
    }

    It 'says that the overall p-value of a sparse table is too high' {
        (Measure-SimultaneousFit "$Samples/faint-fit.csv", "$Samples/faint-fit.csv" -GroupParameters 1 -GlobalParameters 1 3>$null).Warning |
            Should -BeLike '*overall p-value is too high*'
    }

    It 'warns that a fit knows its own parameters' {
        Assert-OneWarning '*-GlobalParameters 3 is ignored*' { Invoke-CountFit powerlaw "$Samples/joint-fit.csv" -Global powerlaw.Index | Measure-SimultaneousFit -GroupParameters 1 -GlobalParameters 3 }
    }

    It 'gives the id of a bad dataset' {
        { New-CountData 1, 2 | Measure-SimultaneousFit -ErrorAction Stop } | Should -Throw -ErrorId 'MissingModel,*'
    }
}
