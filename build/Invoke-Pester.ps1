# Runs tests/Pester and writes each test's name, outcome and reason for a skip as JSON.
param([Parameter(Mandatory)] [string] $ResultPath)

. "$PSScriptRoot/Common.ps1"

Import-Module (& "$PSScriptRoot/Get-TestPackage.ps1" Pester | Join-Path -ChildPath 'tools/Pester.psd1')
$configuration = New-PesterConfiguration
$configuration.Run.Path = Join-Path $Repository 'tests/Pester'
$configuration.Run.PassThru = $true

$run = & {
    # The tests see the settings of a user's shell.
    Set-StrictMode -Off
    $ErrorActionPreference = 'Continue'
    Invoke-Pester -Configuration $configuration
}

@(
    foreach ($test in $run.Tests) {
        [string] $outcome = if ($test.Result -in 'Passed', 'Skipped') { $test.Result } else { 'Failed' }
        [string] $reason = if ($outcome -eq 'Skipped' -and $test.ErrorRecord) { $test.ErrorRecord[0].Exception.Message }
        @{ Name = $test.ExpandedPath; Outcome = $outcome; Reason = $reason -replace '^is skipped,? *' }
    }
    foreach ($file in $run.FailedContainers) { @{ Name = "$($file.Item)"; Outcome = 'Failed' } }
) | ConvertTo-Json -AsArray | Set-Content -LiteralPath $ResultPath
exit [int]($run.Result -ne 'Passed')
