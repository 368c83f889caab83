# Runs xunit and Pester on the built solution. The last line is the count; the exit code is 1 if anything failed.
. "$PSScriptRoot/Common.ps1"

[string] $results = Join-Path $Repository 'artifacts/tests'
if (Test-Path -LiteralPath $results) { Remove-Item -LiteralPath $results -Recurse }
$null = [IO.Directory]::CreateDirectory($results)

# One row per test. A runner that crashed or ran nothing counts as a failed test.
function Read-Outcome([string] $Runner, [string] $File, [int] $ExitCode, [scriptblock] $Parse) {
    [object[]] $tests = @(if (Test-Path -LiteralPath $File) { & $Parse ([IO.File]::ReadAllText($File)) })
    $tests
    if (-not $tests -or ($ExitCode -and -not $tests.Where({ $_.Outcome -eq 'Failed' }))) {
        [pscustomobject]@{ Name = "$Runner did not run to its end (exit code $ExitCode)"; Outcome = 'Failed' }
    }
}

function Invoke-Xunit([string] $Runner, [string[]] $Option = @()) {
    dotnet test (Join-Path $Repository 'tests/PoissonStats.Tests') --configuration Release --no-build --nologo `
        --results-directory $results --logger "trx;LogFileName=$Runner.trx" @Option | Out-Host
    Read-Outcome $Runner "$results/$Runner.trx" $LASTEXITCODE {
        param([xml] $Report)
        foreach ($test in $Report.GetElementsByTagName('UnitTestResult')) {
            [string] $outcome = switch ($test.outcome) { 'Passed' { 'Passed' } 'NotExecuted' { 'Skipped' } default { 'Failed' } }
            [pscustomobject]@{ Name = "${Runner}: $($test.testName)"; Outcome = $outcome; Reason = '' }
        }
    }
}

# The vector kernels also run as they would on other processors.
[object[]] $tests = @(
    Invoke-Xunit xunit
    Invoke-Xunit xunit-no-avx512 '--filter', 'Uses=Vectors', '--environment', 'DOTNET_EnableAVX512=0'
    Invoke-Xunit xunit-no-intrinsics '--filter', 'Uses=Vectors', '--environment', 'DOTNET_EnableHWIntrinsic=0'
)

& "$PSScriptRoot/Invoke-FreshShell.ps1" -File "$PSScriptRoot/Invoke-Pester.ps1" -ResultPath "$results/pester.json"
$tests += Read-Outcome Pester "$results/pester.json" $LASTEXITCODE { param([string] $Report) $Report | ConvertFrom-Json }

[hashtable] $names = @{}
foreach ($outcome in 'Passed', 'Skipped', 'Failed') {
    $names[$outcome] = @($tests | Where-Object Outcome -EQ $outcome | ForEach-Object Name)
}
foreach ($test in $tests | Where-Object Outcome -EQ Skipped) {
    "skipped: $($test.Name)$(if ($test.Reason) { ", $($test.Reason)" })"
}
if ($names.Skipped -and -not (Test-Path -LiteralPath (Join-Path $Repository '../shared'))) {
    'Tests on real observations and reference tables need the optional folder ../shared, which is absent.'
}
$names.Failed | ForEach-Object { "FAILED: $_" }
"$($names.Passed.Count) passed, $($names.Failed.Count) failed, $($names.Skipped.Count) skipped"
exit [int]($names.Failed.Count -gt 0)
