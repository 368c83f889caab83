BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Import-FitAudit' {
    BeforeAll {
        $archive = New-Item -ItemType Directory "$TestDrive/archive"
        foreach ($step in 5, 15, 20, 30) {
            Set-Content "$archive/off$step.csv" 'Counts,Model', "$(100 - $step),100", "$(100 + $step),100"
        }
        $summary = Invoke-FitAudit $archive -OutputDirectory "$TestDrive/audit [1]"
        $records = Import-FitAudit $summary.OutputDirectory
    }

    It 'gives the worst first, from a path, a summary or a folder' {
        $records.Name | Should -Be off30, off20, off15, off5
        ($summary | Import-FitAudit).Name | Should -Be $records.Name
        (Get-Item -LiteralPath $summary.OutputDirectory | Import-FitAudit).Name | Should -Be $records.Name
    }

    It 'gives the q-values of Benjamini and Hochberg (1995), and global p-values by the binomial law' {
        # These p-values lie so far apart that p × 4 / rank already rises.
        Assert-Near $records.QValue (0..3).ForEach{ $records[$_].PValue * 4 / ($_ + 1) } 1e-12
        Assert-Near $records.GlobalPValue $records.ForEach{ 1 - [math]::Pow(1 - $_.PValue, 4) } 1e-12
    }

    It 'flags by the false discovery rate' {
        # As χ² on 2 degrees of freedom the p-values are near exp(-9), exp(-4), exp(-2.25) and exp(-0.25).
        $records.Flagged | Should -Be $true, $true, $false, $false
        ($summary | Import-FitAudit -FalseDiscoveryRate 0.01).Flagged | Should -Be $true, $false, $false, $false
    }

    It 'warns of a missing shard' {
        $null = Invoke-FitAudit $archive -OutputDirectory "$TestDrive/half" -Shard 0 -ShardCount 2
        Assert-OneWarning '*shard*' { Import-FitAudit "$TestDrive/half" }
    }

    It 'refuses a folder without records, and a rate in percent' {
        { Import-FitAudit $archive -ErrorAction Stop } | Should -Throw '*-OutputDirectory*' -ErrorId 'NotAnAudit,*'
        { $summary | Import-FitAudit -FalseDiscoveryRate 5 } | Should -Throw '*percentage*'
    }
}
