# For cron or Task Scheduler:
#   pwsh -NoProfile -File examples/Invoke-NightlyAudit.ps1 -Archive spectra -OutputDirectory audit -Rules rules.psd1
#   pwsh -NoProfile -File examples/Invoke-NightlyAudit.ps1 -Archive fits -OutputDirectory audit -FreeParameters 2
# Exit code: 0 all is well, 1 the audit could not run, 2 fits are flagged, 3 none is flagged but files failed, went
# missing since the last run, or were all skipped.
param(
    [Parameter(Mandatory)] [string] $Archive,
    [Parameter(Mandatory)] [string] $OutputDirectory,
    [string] $Filter,
    [int] $FreeParameters,
    [string] $Rules,
    [string] $Report,
    [switch] $Prune
)

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

# In a clone, which must have been built, the module lies one folder up; elsewhere it must be installed.
[string] $clone = Join-Path (Split-Path $PSScriptRoot) 'PoissonStats.psd1'
if (-not (Get-Module PoissonStats)) { Import-Module ((Test-Path -LiteralPath $clone) ? $clone : 'PoissonStats') }

# Rules choose among all files; without them, the archive is one of tables.
[hashtable] $options = $Rules ? @{ Rules = $Rules; Filter = '*' } : @{ Filter = '*.csv' }
if ($Filter) { $options.Filter = $Filter }
if ($FreeParameters) { $options.FreeParameters = $FreeParameters }
$summary = Invoke-FitAudit $Archive -Recurse @options -OutputDirectory $OutputDirectory -Prune:$Prune
[object[]] $records = @(Import-FitAudit $OutputDirectory -WarningAction Ignore)
if ($Report -and $records) { $null = $records | Export-FitReport $Report }
elseif ($Report) { Write-Warning "There are no records, so $Report was not written." }

"$($summary.Files) files, $($summary.Failed) failed, $($summary.Skipped) skipped, $($summary.Missing) missing, " +
"$($summary.Stale) stale; $($summary.Flagged) flagged."
"Since the last run: $($summary.New) new, $($summary.NewlyFlagged) newly flagged, $($summary.Cleared) cleared, " +
"$($summary.NewlyFailed) newly failed, $($summary.NewlyMissing) gone missing."
$records | Where-Object {
    -not $_.Stale -and ($_.Flagged -or $_.Status -eq 'Failed' -or $_.Change -in 'Cleared', 'Missing')
} | Format-List Path, Name, Change, PValue, QValue, Message
exit ($summary.Flagged ? 2 : ($summary.Failed -or $summary.NewlyMissing -or -not $summary.Files) ? 3 : 0)
