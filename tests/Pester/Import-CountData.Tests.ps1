BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }

Describe 'Import-CountData' {
    BeforeAll {
        . "$PSScriptRoot/Setup.ps1"
        $folder = [IO.Directory]::CreateDirectory((Join-Path $TestDrive 'ölçü [1] night')).FullName
        $table = Join-Path $folder 'a [2].csv'
        [IO.File]::WriteAllText($table, "LOW (keV);HIGH (keV);COUNTS;PREDICTED;Note`n0,5;1;3;2,5;x`n1;2;4;4,25;y`n2;3;9;8;z`n")
    }

    It 'reads an odd path as <Way>' -ForEach @(
        @{ Way = 'a path'; Read = { Import-CountData $table } }
        @{ Way = 'a literal path'; Read = { Import-CountData -LiteralPath $table } }
        @{ Way = 'a piped string'; Read = { $table | Import-CountData } }
        @{ Way = 'a piped file'; Read = { Get-ChildItem -LiteralPath $folder | Import-CountData } }
        @{ Way = 'a wildcard on a PowerShell drive'; Read = { Import-CountData 'TestDrive:/*night/*.csv' } }
    ) {
        $data = & $Read
        $data.Path | Should -BeExactly $table
        $data.Model | Should -Be 2.5, 4.25, 8
    }

    It 'gives the same numbers in <_>' -ForEach 'de-DE', 'tr-TR' {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            $data = Import-CountData $table -Range '0.6', '1.5'
        }
        finally { [cultureinfo]::CurrentCulture = $before }
        $data.Model | Should -Be 2.5, 4.25
    }

    It 'selects, groups and labels' {
        (Import-CountData $table -ExcludeRange 1.2, 1.8).Counts | Should -Be 3, 9
        $data = Import-CountData $table -MinimumCounts 5 -Group night
        $data.Counts | Should -Be 7, 9
        $data.Group | Should -Be night
    }

    It 'shows what was understood' {
        $view = Import-CountData $table -Range 0.5, 1.9 | Out-String -Width 80
        $view | Should -Match 'semicolon'
        $view | Should -Match '2 \(1 row or channel left out\)'
        $view | Should -Match '0\.5 to 2 keV'
        $view | Should -Match 'Note'
    }

    It 'shows the response and background of a spectrum' {
        $view = Import-CountData (Join-Path $Samples source.pha) | Out-String -Width 80
        $view | Should -Match 'source\.rmf, source\.arf'
        $view | Should -Match 'counts in source_bkg\.pha'
    }

    It 'goes on after a bad file' {
        Set-Content TestDrive:/bad.csv 'Counts,Model', '1,2', ',3'
        $data = Import-CountData TestDrive:/bad.csv, TestDrive:/absent.csv, $table -ErrorVariable faults -ErrorAction SilentlyContinue
        $data.Bins | Should -Be 3
        $faults[0].FullyQualifiedErrorId | Should -BeLike 'EmptyCell,*'
        "$($faults[0])" | Should -BeLike '*bad.csv, line 3*'
        $faults[-1].FullyQualifiedErrorId | Should -BeLike 'FileNotFound,*'
    }

    It 'stops at a bad argument: <Arguments.Keys>' -ForEach @(
        @{ Arguments = @{ Range = 7, 0.5 } }
        @{ Arguments = @{ Range = 1, 2, 3, 4 } }
        @{ Arguments = @{ ExcludeRange = 1, 2, 3 } }
        @{ Arguments = @{ Exposure = 0 } }
        @{ Arguments = @{ NoBackground = $true; Background = 'b.pha' } }
    ) {
        { Import-CountData $table @Arguments } | Should -Throw -ErrorId 'InvalidArgument,*'
    }

    It 'advises a comma for a range with a dash' {
        { Import-CountData "$Samples/good-fit.csv" -Range 0.5-7 } | Should -Throw '*comma: 0.5, 7.*'
    }

    It 'advises a comma for a range with a colon' {
        { Import-CountData "$Samples/good-fit.csv" -Range 1e-1:7 } | Should -Throw '*comma: 1e-1, 7.*'
    }

    It 'advises -CountsColumn where two columns could be the counts' {
        Set-Content TestDrive:/twice.csv 'Counts,counts', '3,2'
        { Import-CountData TestDrive:/twice.csv -ErrorAction Stop } | Should -Throw '*-CountsColumn*' -ErrorId 'AmbiguousColumns,*'
    }

    It 'says that -Response does not go with a table' {
        { Import-CountData $table -Response "$Samples/source.rmf" -ErrorAction Stop } | Should -Throw '*-Response*' -ErrorId 'NotASpectrum,*'
    }

    It 'warns that whole numbers may be counts already' {
        Set-Content TestDrive:/whole.csv 'Counts', '2'
        Assert-OneWarning '*counts already*-Exposure*' { Import-CountData TestDrive:/whole.csv -Exposure 100 }
    }

    It 'takes -Rmf for -Response' {
        (Import-CountData "$Samples/source.pha" -Rmf "$Samples/source.rmf").Origin.Response | Should -BeLike '*source.rmf'
    }
}

Describe 'Rows of a spectrum' {
    BeforeAll { . "$PSScriptRoot/Setup.ps1" }

    It 'takes a number in braces, also after a wildcard and in a cmdlet that takes data' {
        $whole = (Import-CountData "$Samples/source.pha").TotalCounts
        (Import-CountData "$Samples/source.pha{1}").TotalCounts | Should -Be $whole
        (Import-CountData "$Samples/sourc?.pha{1}").TotalCounts | Should -Be $whole
        { Invoke-CountFit -Path "$Samples/source.pha{2}" -Expression powerlaw -ErrorAction Stop } | Should -Throw -ErrorId 'NoSuchRow,*'
    }

    It 'refuses <Arguments.Keys> <Arguments.Values>' -ForEach @(
        @{ Arguments = @{ Row = 0 } }
        @{ Arguments = @{ TimeRange = 5, 1 } }
        @{ Arguments = @{ TimeRange = 1, 2, 3 } }
    ) {
        { Import-CountData "$Samples/source.pha" @Arguments } | Should -Throw -ErrorId 'InvalidArgument,*'
    }

    # The rows and their counts are as astropy reads them.
    It 'gives one warning for bad rows, and sums a range of time' -Skip:$NoShared {
        $burst = "$Shared/data/fermi/glg_cspec_n3_bn080916009_v01.pha"
        Assert-OneWarning '*2 rows were passed over*' { Import-CountData $burst -Row (1140..1150) }
        (Import-CountData $burst -TimeRange 0, 70).TotalCounts | Should -Be 130463
    }
}

Describe 'One bad dataset' {
    BeforeAll { . "$PSScriptRoot/Setup.ps1" }

    It 'leaves the others of its file' {
        Set-Content TestDrive:/groups.csv 'Group,Counts,Error', 'a,3,1', 'b,4,-1', 'c,5,1'
        $datasets = Import-CountData TestDrive:/groups.csv -ErrorVariable faults -ErrorAction SilentlyContinue
        $datasets.Name | Should -Be 'a', 'c'
        "$faults" | Should -BeLike '*groups.csv, group b, line 3*negative*'
    }

    It 'leaves the other files when it is too large for the memory at hand' {
        $large = Join-Path $TestDrive 'large.csv'
        [IO.File]::WriteAllText($large, "Low,High,Counts,Model`n" + "1,2,3,4`n" * 8e6)
        $script = Join-Path $TestDrive 'limited.ps1'
        Set-Content $script @"
Import-Module '$Repository/PoissonStats.psd1'
(Import-CountData '$large', '$Samples/good-fit.csv' -ErrorVariable faults -ErrorAction SilentlyContinue).Name
`$faults.FullyQualifiedErrorId
`$faults.Exception.Message
"@
        $env:DOTNET_GCHeapHardLimit = '10000000'
        try { $lines = & "$Repository/build/Invoke-FreshShell.ps1" -File $script }
        finally { Remove-Item Env:DOTNET_GCHeapHardLimit }
        $lines[0] | Should -Be 'good-fit'
        $lines[1] | Should -BeLike 'NotEnoughMemory,*'
        $lines[2] | Should -BeLike '*large.csv*need 274 MB*'
    }
}

Describe 'A background with errors' {
    BeforeAll { . "$PSScriptRoot/Setup.ps1" }

    It 'passes through exports, piped rows and copies' {
        $header = 'Counts,BackgroundCounts,BackgroundError,BackgroundScale'
        Set-Content TestDrive:/modelled.csv $header, '9,-0.5,1.25,0.5', '7,2.5,0.75,0.5', '8,1.5,1,0.5'
        $data = Import-CountData TestDrive:/modelled.csv
        $data | Export-CountData TestDrive:/again.csv
        (Import-CountData TestDrive:/again.csv).BackgroundError | Should -Be 1.25, 0.75, 1
        $fit = $data | Invoke-CountFit powerlaw
        $fit.FitStatistic | Should -Be 'PGStat'
        (Import-Csv TestDrive:/again.csv | Invoke-CountFit powerlaw).Statistic | Should -Be $fit.Statistic
        ($data | ConvertTo-Json | ConvertFrom-Json | Invoke-CountFit powerlaw).Statistic | Should -Be $fit.Statistic
    }
}
