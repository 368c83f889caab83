# For cron or Task Scheduler:
#   pwsh -NoProfile -File examples/Invoke-NightlyAudit.ps1 -Archive fits -OutputDirectory audit -FreeParameters 2
# Exit code: 0 all is well, 1 the audit could not run, 2 fits are flagged, 3 none is flagged but files failed.
param(
    [Parameter(Mandatory)] [string] $Archive,
    [Parameter(Mandatory)] [string] $OutputDirectory,
    [string] $Filter = '*.csv',
    [int] $FreeParameters
)

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

# In a clone, which must have been built, the module lies one folder up; elsewhere it must be installed.
[string] $clone = Join-Path (Split-Path $PSScriptRoot) 'PoissonStats.psd1'
if (-not (Get-Module PoissonStats)) { Import-Module ((Test-Path -LiteralPath $clone) ? $clone : 'PoissonStats') }

$summary = Invoke-FitAudit $Archive -Recurse -Filter $Filter -FreeParameters $FreeParameters -OutputDirectory $OutputDirectory
Import-FitAudit $OutputDirectory | Where-Object { $_.Flagged -or $_.Status -eq 'Failed' } | Format-List Path, Name, PValue, QValue, Message
exit ($summary.Flagged ? 2 : $summary.Failed ? 3 : 0)
