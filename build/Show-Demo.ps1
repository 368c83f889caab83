# Shows each command and its result, on the samples or on the user's files. $shown holds the last result.
param([string] $Path, [int] $FreeParameters)

. "$PSScriptRoot/Common.ps1"
Import-Module $Manifest

function Show-Step([string] $Question, [string] $Command) {
    Write-Host "`n# $Question" -ForegroundColor Green
    Write-Host "PS> $Command`n" -ForegroundColor Cyan
    $script:shown = @(& ([scriptblock]::Create($Command)))
    Write-Host ($shown | Out-String).Trim("`r", "`n")
}

if ($Path) {
    [string] $quoted = "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Path))'"
    [string] $data = "$(if (Test-Path -LiteralPath $Path) { '-LiteralPath' } else { '-Path' }) $quoted -FreeParameters $FreeParameters"
    Show-Step 'Is the fit acceptable?' "Measure-CountFit $data"
    Show-Step 'What does C alone say?' "Get-CashStatistic $data"
    if ($shown.Verdict -contains 'Rejected') {
        Show-Step 'How large a systematic error would explain the scatter?' "Measure-Overdispersion $data"
    }
    return
}

Set-Location -LiteralPath (Join-Path $Repository 'module/samples')
Write-Host "`nThe files in module/samples are simulated, not observed."
[string] $wrong = 'Import-CountData blackbody.pha -Range 0.5, 7 | Invoke-CountFit powerlaw'
Show-Step 'Is a power law right for this blackbody of 150 counts?' "$wrong | Measure-CountFit"
Show-Step 'C alone cannot tell: it does not see the order of the bins.' "$wrong | Get-CashStatistic"
Show-Step 'Are these fits acceptable, and what could their data hide?' 'Measure-CountFit good-fit.csv, faint-fit.csv, scattered-fit.csv -FreeParameters 2'
Show-Step 'What does C say of them?' 'Get-CashStatistic good-fit.csv, faint-fit.csv, scattered-fit.csv -FreeParameters 2'
Show-Step 'How large is the systematic error? (5% was simulated.)' 'Measure-Overdispersion scattered-fit.csv -FreeParameters 2'
Show-Step 'Does a 3 sigma feature survive a search of 200 places?' 'Get-TrialsProbability -Sigma 3 -Trials 200'
Show-Step 'Which observation of a joint fit is the bad one? (obs4 has an extra line.)' 'Measure-SimultaneousFit joint-fit.csv -GroupParameters 1 -GlobalParameters 1'
Write-Host "`nYour own fit: ./build.ps1 Demo -Path table.csv -FreeParameters 2"
