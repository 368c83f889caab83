# Dot-sourced in BeforeDiscovery and BeforeAll of every test file.
$Repository = Split-Path (Split-Path $PSScriptRoot)
$Samples = Join-Path $Repository 'module/samples'
$Shared = Join-Path (Split-Path $Repository) 'shared'
$NoShared = -not (Test-Path -LiteralPath $Shared)
Import-Module (Join-Path $Repository 'PoissonStats.psd1')

# Fails unless each number is within the tolerance of the one expected in its place.
function Assert-Near([double[]] $Actual, [double[]] $Expected, [double] $Tolerance) {
    $Actual.Count | Should -Be $Expected.Count
    for ($i = 0; $i -lt $Expected.Count; $i++) {
        [math]::Abs($Actual[$i] - $Expected[$i]) | Should -BeLessOrEqual $Tolerance -Because "$($Actual[$i]) should be $($Expected[$i])"
    }
}

# Fails unless the command gives exactly one warning, and that one matches the wildcard.
function Assert-OneWarning([string] $Like, [scriptblock] $Command) {
    $warnings = @(& $Command 3>&1).Where({ $_ -is [Management.Automation.WarningRecord] })
    $warnings.Count | Should -Be 1
    $warnings[0].Message | Should -BeLike $Like
}
