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
