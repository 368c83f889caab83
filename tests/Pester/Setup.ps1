# Dot-sourced in BeforeDiscovery and BeforeAll of every test file.
$Repository = Split-Path (Split-Path $PSScriptRoot)
$Samples = Join-Path $Repository 'module/samples'
$Shared = Join-Path (Split-Path $Repository) 'shared'
$NoShared = -not (Test-Path -LiteralPath $Shared)
Import-Module (Join-Path $Repository 'PoissonStats.psd1')
