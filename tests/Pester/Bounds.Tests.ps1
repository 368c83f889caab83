# A bound must stay marked from one cmdlet to the next.
BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'A p-value at the floor of a simulation' {
    BeforeAll {
        $WarningPreference = 'Ignore'
        $line = New-CountData -Counts (@(100) * 20 + 300 + @(100) * 20) -Name line
        $fit = $line | Invoke-CountFit constant
        $floor = $fit | Get-CashStatistic -Simulations 199
        $peaks = $fit | Find-SpectralLine -Width 0.5 -Direction Emission -Simulations 199
    }

    It 'stays marked through Get-TrialsProbability' {
        $floor | ConvertTo-Csv | ConvertFrom-Csv | Get-TrialsProbability -Trials 2 | Out-String | Should -Match '<0.005 +>2.81 +2 +1 +<0.00998 +>2.58'
    }

    It 'is marked on a line, which then has no Trials' {
        $peaks[0].GlobalIsUpperBound | Should -BeTrue
        $peaks[0].Trials | Should -BeNull
        $peaks | Out-String | Should -Match '<0.005 +>2.81'
        { $peaks[0] | Get-TrialsProbability -ErrorAction Stop } | Should -Throw '*Give -Trials*'
        ($peaks[0] | Get-TrialsProbability -Trials 40).GlobalIsUpperBound | Should -BeFalse
        Get-Content ($peaks | Export-FitPlot "$TestDrive/scan.svg") -Raw | Should -Match 'global p &lt; 0.005'
    }

    It 'is marked on a group and in an audit' {
        $rows = 1..20 | ForEach-Object { [pscustomobject]@{ Counts = $_ -eq 5 ? 300 : 50; Model = 45; BackgroundCounts = 50; BackgroundScale = 0.1 } }
        $joint = $rows | Measure-SimultaneousFit -Simulations 199
        $joint, $joint.Groups[0] | ForEach-Object { $_ | Out-String } | Should -Match '<0.005 +<0.005 Rejected'
        $rows | Export-Csv "$TestDrive/w.csv"
        $records = Invoke-FitAudit "$TestDrive/w.csv", "$Samples/good-fit.csv" -OutputDirectory "$TestDrive/audit" | Import-FitAudit
        $records.IsUpperBound | Should -Be $true, $false
        $records | Out-String | Should -Match '<0.0001 +<0.0002'
    }

    It 'is marked in a report, also after JSON' {
        $page = Get-Content (($floor | ConvertTo-Json | ConvertFrom-Json), $peaks[0] | Export-FitReport "$TestDrive/report.html") -Raw
        [regex]::Matches($page, '>&lt;0.005<').Count | Should -Be 2
        $page | Should -BeLike '*2 flagged*<td>Rejected</td>*'
    }
}
