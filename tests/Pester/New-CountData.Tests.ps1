BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }

Describe 'New-CountData' {
    BeforeAll { . "$PSScriptRoot/Setup.ps1" }

    It 'keeps its own copy of the arrays' {
        $counts = [double[]](3, 4)
        $data = New-CountData $counts -Model 2.5, 5 -Error 1, 2 -Low 0, 1 -High 1, 2 -Group night
        $counts[0] = 99
        $data.Counts + $data.Model + $data.Error + $data.Low + $data.High | Should -Be 3, 4, 2.5, 5, 1, 2, 0, 1, 1, 2
        $data.Name | Should -Be night
    }

    It 'refuses unequal lengths' {
        { New-CountData 1, 2 -Model 1 -ErrorAction Stop } | Should -Throw -ErrorId 'UnequalLengths,*'
    }

    It 'never takes a missing value for 0' {
        { New-CountData 1, $null } | Should -Throw '*Value 2*'
    }
}
