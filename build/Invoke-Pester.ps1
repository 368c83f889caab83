# Runs tests/Pester and writes each test's name and outcome as JSON.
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
        @{ Name = $test.ExpandedPath; Outcome = $outcome }
    }
    foreach ($file in $run.FailedContainers) { @{ Name = "$($file.Item)"; Outcome = 'Failed' } }
) | ConvertTo-Json -AsArray | Set-Content -LiteralPath $ResultPath
exit [int]($run.Result -ne 'Passed')
