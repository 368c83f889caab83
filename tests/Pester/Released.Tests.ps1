# Expected values are those of the released version: see tests/released/README.md.
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $released = Join-Path $Repository 'tests/released'
}

Describe 'The released interface' {
    It 'keeps every parameter, position, alias, default, output property and build task' {
        $promised = Get-Content -LiteralPath "$released/interface.txt"
        $promised.Count | Should -BeGreaterThan 1300
        $kept = [Collections.Generic.HashSet[string]]::new(
            [string[]] (& "$Repository/build/Invoke-FreshShell.ps1" -File "$Repository/build/Get-ModuleInterface.ps1"))

        # The only set of a cmdlet has no name. Where others have joined it, it lives on as the default one.
        foreach ($set in @($kept) -like '* is the default' -replace ' is the default$') {
            $kept.UnionWith([string[]] (@($kept) -like "$set *" -replace ' in set \w+', ' in set __AllParameterSets'))
        }
        $promised.Where({ -not $kept.Contains($_) }) | Should -BeNullOrEmpty
    }
}

Describe 'Audit records of format 1' {
    BeforeEach {
        $records = Join-Path $TestDrive ([guid]::NewGuid())
        Copy-Item -LiteralPath "$released/audit-1" -Destination $records -Recurse
    }

    It 'open whole' {
        $expected = Import-Csv -LiteralPath "$released/audit-1.expected.csv"
        $actual = Import-FitAudit $records -WarningAction Ignore | ConvertTo-Csv | ConvertFrom-Csv
        $actual.Count | Should -Be 11
        foreach ($row in 0..10) {
            foreach ($cell in $expected[$row].psobject.Properties) {
                $value = $actual[$row].($cell.Name)
                if ($cell.Name -match 'Value|Sigma' -and $cell.Value) {
                    [Math]::Abs($value - $cell.Value) | Should -BeLessOrEqual (1e-12 * [Math]::Abs([double] $cell.Value))
                }
                else { $value | Should -BeExactly $cell.Value -Because "$($cell.Name) of row $row" }
            }
        }
    }

    It 'still draw their flagged fits' {
        $plot = Import-FitAudit $records -WarningAction Ignore | Select-Object -First 1 | Export-FitPlot "$records/fit.svg"
        Get-Content -LiteralPath $plot -Raw | Should -BeLike '*scattered-fit*'
    }

    It 'can be continued' {
        $archive = (New-Item -ItemType Directory "$records-archive").FullName
        Copy-Item -Path "$Samples/*-fit.csv" -Destination $archive
        $prefix = (ConvertTo-Json (Join-Path $archive 'x')) -replace 'x"$'
        foreach ($file in Get-ChildItem -LiteralPath $records) {
            [IO.File]::WriteAllText($file, [IO.File]::ReadAllText($file).Replace('"/archive/', $prefix))
        }

        $summaries = 0, 1 | ForEach-Object { Invoke-FitAudit $archive -FreeParameters 2 -OutputDirectory $records -Shard $_ -ShardCount 2 }
        ($summaries | Measure-Object Files -Sum).Sum | Should -Be 4
        $flagged = Import-FitAudit $records -WarningAction Ignore | Where-Object Flagged
        $flagged.Name | Should -Contain 'scattered-fit'
    }
}

Describe 'Audit records of format 2' {
    BeforeAll {
        function Assert-Kept($Actual, $Expected, [string] $Place) {
            if ($Expected -is [array]) {
                @($Actual).Count | Should -Be $Expected.Count -Because $Place
                for ($i = 0; $i -lt $Expected.Count; $i++) { Assert-Kept $Actual[$i] $Expected[$i] "$Place[$i]" }
            }
            elseif ($Expected -is [Management.Automation.PSCustomObject]) {
                foreach ($each in $Expected.psobject.Properties) { Assert-Kept $Actual.($each.Name) $each.Value "$Place.$($each.Name)" }
            }
            elseif ($Expected -is [double]) { Assert-Near $Actual $Expected (1e-12 * [Math]::Abs($Expected)) }
            else { $Actual | Should -BeExactly $Expected -Because $Place }
        }

        $records = Import-FitAudit "$released/audit-2" -WarningAction Ignore
    }

    It 'open whole' {
        $expected = Get-Content -LiteralPath "$released/audit-2.expected.json" -Raw | ConvertFrom-Json
        $expected.Count | Should -Be 6
        Assert-Kept ($records | ConvertTo-Json -Depth 3 -EnumsAsStrings | ConvertFrom-Json) $expected records
    }

    It 'still draw their flagged fits' {
        $plot = $records | Where-Object Flagged | Export-FitPlot "$TestDrive/fit.svg"
        Get-Content -LiteralPath $plot -Raw | Should -BeLike '*blackbody*'
    }
}

Describe 'The exported table <_>' -ForEach 'spectrum-1', 'datasets-1' {
    It 'opens whole' {
        $expected = Get-Content -LiteralPath "$released/$_.expected.json" -Raw | ConvertFrom-Json
        $actual = @(Import-CountData -LiteralPath "$released/$_.csv")
        $actual.Count | Should -Be @($expected).Count
        foreach ($index in 0..($actual.Count - 1)) {
            foreach ($column in @($expected)[$index].psobject.Properties) {
                $actual[$index].($column.Name) | Should -BeExactly $column.Value -Because $column.Name
            }
        }
    }
}

Describe 'Saved fits of format 1' {
    It 'give what they gave before they were saved' {
        $expected = Get-Content -LiteralPath "$released/fits-1.expected.json" -Raw | ConvertFrom-Json
        $actual = Import-CountFit -LiteralPath "$released/fits-1/fits.json" -WarningAction Ignore
        $actual.Count | Should -Be 9
        foreach ($index in 0..8) {
            $fit, $known = $actual[$index], $expected[$index]
            foreach ($name in 'Name', 'Expression', 'FitStatistic', 'Statistic', 'DegreesOfFreedom', 'Converged', 'Warning') {
                $fit.$name | Should -BeExactly $known.$name -Because "$name of fit $index"
            }

            foreach ($name in 'Name', 'Group', 'Dataset', 'Value', 'Error', 'Lower', 'Upper', 'OneSided', 'Frozen', 'Linked') {
                $fit.Parameters.$name | Should -BeExactly $known.Parameters.$name -Because "$name in fit $index"
            }

            Assert-Near $fit.GetData().Model $known.Model 1e-6
        }
    }
}
