BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }

Describe 'Export-CountData' {
    BeforeAll {
        . "$PSScriptRoot/Setup.ps1"
        $data = New-CountData 3, 4 -Model (1 / 3), 1.234 -Name '=1+1'
    }

    It 'reads back under a German culture, on a drive, with brackets in the name' {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            $data | Export-CountData 'TestDrive:/ü [1].csv'
            $back = Import-CountData -LiteralPath 'TestDrive:/ü [1].csv'
        }
        finally { [cultureinfo]::CurrentCulture = $before }
        $back.Model | Should -Be $data.Model
        $back.Name | Should -BeExactly '=1+1'
        (Import-Csv -LiteralPath 'TestDrive:/ü [1].csv')[0].DatasetName | Should -BeExactly "'=1+1"
    }

    It 'keeps the background of a spectrum, and says that the response is lost' {
        $spectrum = Import-CountData (Join-Path $Samples source.pha) -MinimumCounts 20
        $spectrum | Export-CountData TestDrive:/spectrum.csv -WarningVariable warning -WarningAction SilentlyContinue
        $back = Import-CountData TestDrive:/spectrum.csv
        foreach ($name in 'Name', 'Counts', 'Low', 'High', 'BackgroundCounts', 'BackgroundScale', 'Unit', 'Exposure') {
            $back.$name | Should -Not -BeNullOrEmpty
            $back.$name | Should -Be $spectrum.$name
        }
        "$warning" | Should -Match 'response'
    }

    It 'replaces a file only with -Force' {
        Set-Content TestDrive:/old.csv old
        { $data | Export-CountData TestDrive:/old.csv } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content TestDrive:/old.csv | Should -Be old
        $data | Export-CountData TestDrive:/old.csv -Force
        (Import-CountData TestDrive:/old.csv).Counts | Should -Be 3, 4
    }

    It 'writes nothing if any input is not data' {
        { $data, 'text' | Export-CountData TestDrive:/none.csv } | Should -Throw -ErrorId 'UnknownInput,*'
        'TestDrive:/none.csv' | Should -Not -Exist
    }
}
