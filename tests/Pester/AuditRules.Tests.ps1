BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'

    function New-Archive([string[]] $Pattern) {
        $folder = (New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))).FullName
        $Pattern | ForEach-Object { Copy-Item "$Samples/$_" $folder }
        $folder
    }

    function Invoke-Ruled($Archive, [string[]] $Text) {
        Set-Content "$Archive.psd1" $Text
        Invoke-FitAudit $Archive -Recurse -Rules "$Archive.psd1" -OutputDirectory "$Archive-out" @args
    }

    function Get-Parameter($Record, $Name) { $Record.Parameters | Where-Object Name -EQ $Name }
}

Describe 'A file of rules' {
    BeforeAll { $archive = New-Archive good-fit.csv }

    It 'is refused with its line before any work: <Like>' -ForEach @(
        @{ Rule = "Expresion = 'powerlaw'"; Like = "line 3: there is no key 'Expresion'*Expression*" }
        @{ Rule = "Model = 'powerlaw'"; Like = "line 3: there is no key 'Model'*'Expression'*" }
        @{ Rule = "Expression = 'powerlaw', 'tbabs*powrlaw'"; Like = 'line 3: *powrlaw*' }
        @{ Rule = 'Range = (New-Item ran)'; Like = 'line 3: Range must be a constant*' }
        @{ Rule = 'Name = { 1 }'; Like = 'line 3: Name must be a constant*' }
        @{ Rule = "Range = '0.5-7'"; Like = 'line 3: Range: *with a comma*' }
        @{ Rule = "Range = 1, 2; RangeUnit = 'meV'"; Like = 'line 3: RangeUnit: meV*' }
        @{ Rule = 'Test = 1'; Like = "line 3: Test: '1' is none of*" }
        @{ Rule = "Skip = 'false'"; Like = 'line 3: Skip must be $true or $false*' }
        @{ Rule = 'Path = $null'; Like = 'line 3: Path is empty*' }
        @{ Rule = 'Tolerance = 3'; Like = 'line 2: *Tolerance*' }
        @{ Rule = 'FreeParameters = -1'; Like = 'line 2: *cannot be negative*' }
        @{ Rule = "Expression = 'powerlaw', 'bbody'; Freeze = @{ 'tbabs.NH' = 1 }"; Like = "line 2: *no parameter 'tbabs.NH'*" }
        @{ Rule = "Name = 'a'; Name = 'b'"; Like = 'line 3: Duplicate*' }
    ) {
        { Invoke-Ruled $archive '@{ Rules = @(', '@{', $Rule, '}) }' } | Should -Throw "*.psd1, $Like" -ErrorId 'BadRules*'
        "$archive-out", 'ran' | Should -Not -Exist
    }

    It 'gives the first rule that matches, with the options of the call where it has none' {
        $folder = New-Archive good-fit.csv, faint-fit.csv, scattered-fit.csv, field.csv
        Set-Content "$folder/notes.md" 'nothing to count'
        $text = "@{ Rules = @{ Path = 'FIELD.*'; Skip = `$true }, @{ Name = 'faint'; Path = 'f*'; Test = 'Cash' }, @{ Path = 'g*', 'n*' } }"
        $summary = Invoke-Ruled $folder $text -FreeParameters 2
        $summary.Done, $summary.Failed, $summary.Skipped | Should -Be 2, 0, 3
        $records = $summary | Import-FitAudit | Sort-Object Name
        $records.Rule | Should -Be 'faint', 'Rule 3'
        $records[0].PValue | Should -Be (Get-CashStatistic "$folder/faint-fit.csv" -FreeParameters 2).PValue
        Assert-Near $records[1].PValue (Measure-CountFit "$folder/good-fit.csv" -FreeParameters 2).PValue 1e-12
    }

    It 'lets each band keep the unit that it was given in' {
        $folder = New-Archive 'source*'
        $text = "@{ Rules = @{ Expression = 'powerlaw'; Range = 0.5, 7 } }"
        (Invoke-Ruled $folder $text -FluxRange 2000, 6000 -RangeUnit eV -FreeParameters 2 | Import-FitAudit).FluxRange | Should -Be 2, 6
        { Invoke-Ruled $folder $text -ExcludeRange 1500, 2500 -RangeUnit eV } | Should -Throw '*line 1: *different units*'
    }

    It 'matches the same paths however many folders a wildcard finds' {
        $folder = New-Archive @()
        Copy-Item "$Samples/good-fit.csv" (New-Item -ItemType Directory "$folder/2026")
        Set-Content "$folder.psd1" "@{ Rules = @{ Path = './2026/' } }"
        (Invoke-FitAudit "$folder/*" -Rules "$folder.psd1" -OutputDirectory "$folder-out" | Import-FitAudit).RelativePath | Should -Be '2026/good-fit.csv'
    }

    It 'warns of tables that it passes over, and of a run that judges nothing' {
        (Invoke-Ruled (New-Archive good-fit.csv) "@{ Rules = @{ Path = 'other/*' } }").Warning |
            Should -BeLike 'No file was judged*want of a rule*good-fit.csv*'
    }

    It 'judges again only the files whose rule has changed' {
        $folder = New-Archive good-fit.csv, faint-fit.csv
        $runs = 5, 5, 6 | ForEach-Object { Invoke-Ruled $folder "@{ Rules = @{ Path = 'g*'; Range = 1, $_ }, @{ } }" }
        $runs.Done | Should -Be 2, 0, 1
    }
}

Describe 'A record' {
    BeforeAll {
        $archive = New-Archive 'source*', blackbody.pha
        $text = "@{ Rules = @{ Expression = 'powerlaw', 'bbody', 'wabs*powerlaw'; Range = 0.5, 7; FluxRange = 2, 7",
        "Freeze = @{ 'wabs.NH' = 0.2 } } }"
        $summary = Invoke-Ruled $archive $text
        $blackbody, $source = $summary | Import-FitAudit | Sort-Object Name
    }

    It 'is of the first acceptable model' {
        $blackbody.Expression, $source.Expression | Should -Be 'bbody', 'wabs*powerlaw'
        $summary.Files, $summary.Skipped, $summary.Flagged | Should -Be 2, 3, 0
    }

    It 'is of the best model if none is acceptable, with the cause' {
        $record = Invoke-Ruled (New-Archive 'source*') "@{ Rules = @{ Expression = 'constant', 'powerlaw', 'gaussian' } }" | Import-FitAudit
        $record.Expression, $record.Flagged, $record.Cause | Should -Be 'powerlaw', $true, 'Shape'
    }

    It 'holds what a fit of its data gives' {
        $fit = $source | Import-CountData | Invoke-CountFit 'wabs*powerlaw' -Freeze @{ 'wabs.NH' = 0.2 }
        $source.Parameters.Value | Should -Be $fit.Parameters.Value
        $source.Parameters.Error | Should -Be $fit.Parameters.Error
        $source.EnergyFlux | Should -Be ($fit | Get-CountFlux -Range 2, 7).EnergyFlux
        "$($source.Range) $($source.Unit) $($source.RelativePath)" | Should -Be '0.5 7 keV source.pha'
        ([datetime]::UtcNow - $source.JudgedAt).TotalMinutes | Should -BeLessThan 10
    }

    It 'pipes into Import-CountData, whose own parameters win' {
        ($source | Import-CountData).Bins | Should -Be $source.Bins
        ($source | Import-CountData -Range 1, 2).Bins | Should -Be (Import-CountData "$archive/source.pha" -Range 1, 2).Bins
        { $source | Select-Object * | Import-CountData -ErrorAction Stop } | Should -Throw
    }

    It 'fails, and is not skipped, once its file is spoilt' {
        $folder = New-Archive 'source*', blackbody.pha
        $telescope = (Import-CountData "$folder/source.pha").Telescope
        $text = "@{ Rules = @{ Telescope = '$telescope'; Expression = 'powerlaw' } }"
        (Invoke-Ruled $folder $text).Done | Should -Be 2
        Set-Content "$folder/source.pha" 'Not Found'
        [IO.File]::WriteAllBytes("$folder/cut.pha", [IO.File]::ReadAllBytes("$folder/blackbody.pha")[0..2879])
        (Invoke-Ruled $folder $text).Failed, (Invoke-Ruled $folder $text).Failed | Should -Be 2, 2
    }
}

Describe 'The sources of a file of rules' {
    BeforeAll {
        $archive = New-Archive 'source*', blackbody.pha
        $text = "@{ Rules = @{ Expression = 'wabs*powerlaw'; Range = 0.5, 7 }; Sources = 'sources.csv' }"
    }

    It 'freeze their values, and a file without a row says so' {
        Set-Content "$TestDrive/sources.csv" 'Path;wabs.NH', 'sou*;0,25'
        $blackbody, $source = Invoke-Ruled $archive $text | Import-FitAudit | Sort-Object Name
        (Get-Parameter $source wabs.NH).Value, (Get-Parameter $source wabs.NH).Frozen | Should -Be 0.25, $true
        $blackbody.Warning | Should -BeLike '*sources.csv has no row for this file*wabs.NH*'

        Set-Content "$TestDrive/sources.csv" 'Path,wabs.NH', 'sou*,0.3'
        (Invoke-Ruled $archive $text).Done | Should -Be 1
    }

    It 'are refused with their line: <Like>' -ForEach @(
        @{ Lines = 'Object,tbabs.NH', 'a,1'; Like = "line 1: no model*'tbabs.NH'*" }
        @{ Lines = 'Object,wabs.NH', 'a,1', 'b,3e20'; Like = 'line 3: *wabs.NH*' }
        @{ Lines = 'Object,wabs.NH', 'a,n/a'; Like = "line 2: 'n/a' is not a number*" }
        @{ Lines = 'Object,wabs.NH', 'a,0,5'; Like = 'line 2: *more cells*' }
        @{ Lines = 'Object,wabs.NH', '3C 273,1', '3c273,2'; Like = 'line 3: *on line 2 already*' }
    ) {
        Set-Content "$TestDrive/sources.csv" $Lines
        { Invoke-Ruled $archive $text } | Should -Throw "*sources.csv, $Like"
    }
}

Describe 'An archive of faint spectra with backgrounds' {
    It 'has its wrong models flagged, and hardly any other' {
        $archive = New-Archive @()
        $template = Import-CountData "$Samples/source.pha" -Range 0.5, 7

        # In 6,150 s the sample's background gives 60 counts, and these norms 300.
        $kinds = @{ Name = 'true'; Count = 2000; Expression = 'powerlaw'; Parameter = @{ 'powerlaw.Index' = 1.8 } },
        @{ Name = 'wrong'; Count = 20; Expression = 'bbody'; Parameter = @{ 'bbody.KT' = 0.6 } }
        foreach ($kind in $kinds) {
            $fake = @{ Expression = $kind.Expression; Exposure = 6150; BackgroundExposure = 6150; Seed = $kind.Count }
            $norm = "$($kind.Expression).Norm"
            $unit = $template | Invoke-CountSimulation @fake -Parameter ($kind.Parameter + @{ $norm = 1e-3 })
            $truth = $kind.Parameter + @{ $norm = 0.3 / ($unit.Model | Measure-Object -Sum).Sum }
            $template | Invoke-CountSimulation @fake -Parameter $truth -Repeat $kind.Count |
                Export-CountData "$archive/$($kind.Name).pha" -Format Ogip
        }

        $summary = Invoke-Ruled $archive "@{ Rules = @{ Expression = 'powerlaw' } }"
        $summary.Done, $summary.Skipped | Should -Be 2020, 2020
        $wrong, $others = @($summary | Import-FitAudit | Where-Object Flagged).Where({ $_.Name -like 'wrong*' }, 'Split')
        $wrong.Count | Should -BeGreaterOrEqual 17
        $others.Count | Should -BeLessOrEqual 3
    }
}

Describe 'The real archive' -Skip:$NoShared {
    BeforeAll {
        $data = Join-Path $Shared data
        $starting = Get-Content "$Repository/module/rules/missions.psd1" -Raw
        $own = @'
Rules = @(
    @{ Path = 'other/*'; Skip = $true }
    @{ Path = 'gammapy/*'; Expression = 'powerlaw'; Freeze = @{ 'powerlaw.Pivot' = '1 TeV' } }
    @{ Telescope = 'SWIFT'; Response = 'swxpc0to12s6_20130101v014.rmf.gz'; Expression = 'tbabs*powerlaw'; Range = 0.3, 10 }
'@
        Set-Content "$TestDrive/real.psd1" $starting.Replace('Rules = @(', $own).Replace('# Sources', 'Sources')
        Set-Content "$TestDrive/sources.csv" 'Object,powerlaw.Index', '3c_273,1.9'
        $summary = Invoke-FitAudit $data -Recurse -Rules "$TestDrive/real.psd1" -OutputDirectory "$TestDrive/real"
        $records = $summary | Import-FitAudit
    }

    It 'is judged, and every other file is accounted for' {
        $folders = $records | Group-Object { $_.RelativePath.Split('/')[0] } | ForEach-Object { "$($_.Name) $($_.Count)" }
        $folders | Should -Be 'chandra 7', 'exosat 1', 'fermi 1', 'gammapy 1', 'hess 4', 'hxmt 1', 'rosat 1', 'swift 1', 'xmm 1'
        $summary.Failed | Should -Be 0
        $summary.Files + $summary.Skipped | Should -Be @(Get-ChildItem $data -Recurse -File).Count
    }

    It "takes a source's values by the name of its object" {
        (Get-Parameter ($records | Where-Object Name -EQ 3c273) powerlaw.Index).Value | Should -Be 1.9
    }

    It "carries a fit's warnings into the record, its view and the summary" {
        $options = @{ Expression = 'powerlaw'; Range = 0.5, 7; Test = 'Combined'; OutputDirectory = "$TestDrive/faint" }
        $record = Invoke-FitAudit "$data/chandra/obs1.pi" @options | Import-FitAudit
        $record.Warning | Should -BeLike '*At a limit: powerlaw.Norm*'
        $record | Out-String | Should -Match 'Warned'
        $summary.Warned | Should -Be @($records | Where-Object Warning).Count
    }

    It 'fits a faint Chandra source once, for its parameters and its flux' {
        $record = $records | Where-Object Name -EQ obs1
        $record.Expression | Should -Be powerlaw
        $values = @{}
        $record.Parameters | ForEach-Object { $values[$_.Name] = $_.Value }
        $values['powerlaw.Norm'] | Should -BeGreaterThan 0
        Assert-Near ($record.EnergyFlux / (Get-CountFlux powerlaw $values -Range @($record.FluxRange)).EnergyFlux) 1 1e-9
    }

    It 'says when a range is taken in another unit, or a fit has no response' {
        $options = @{ Expression = 'powerlaw'; Range = 2, 7; Test = 'Combined'; OutputDirectory = "$TestDrive/units" }
        $record = Invoke-FitAudit "$data/other/pha2.gz" @options | Import-FitAudit | Select-Object -First 1
        $record.Unit | Should -Be angstrom
        $record.Warning | Should -BeLike "*this file's unit, angstrom*There is no response*"
    }
}
