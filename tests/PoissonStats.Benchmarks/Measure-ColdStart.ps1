# The median times that new shells take beyond an empty one, in rounds so that the machine's drift falls on all alike.
param([Parameter(Mandatory)] [string] $Inputs, [Parameter(Mandatory)] [string] $Installed)

. "$PSScriptRoot/../../build/Common.ps1"

function Format-Path([string] $Path) { "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Path))'" }

function Format-Verdict([string] $Module, [int] $Scale) {
    "Import-Module $(Format-Path $Module); `$null = Get-CashStatistic $(Format-Path "$Inputs/x$Scale/first.csv") -FreeParameters 2"
}

Write-TextFile "$Inputs/Empty.psd1" "@{ ModuleVersion = '1.0' }"
[hashtable] $commands = @{
    Shell       = '$null = 0'
    EmptyModule = "Import-Module $(Format-Path "$Inputs/Empty.psd1")"
    Import      = "Import-Module $(Format-Path $Installed)"
    Verdict     = Format-Verdict $Installed 1
    Tenfold     = Format-Verdict $Installed 10
    Portable    = Format-Verdict $Manifest 1
}
[hashtable[]] $rounds = foreach ($round in 1..21) {
    [hashtable] $times = @{}
    foreach ($name in $commands.Keys) {
        # A shell compiles ahead what the last one needed, so each command follows a run of itself.
        foreach ($run in 1, 2) { $times[$name] = (Measure-Command { & "$Repository/build/Invoke-FreshShell.ps1" -Command $commands[$name] }).TotalMilliseconds }
        if ($LASTEXITCODE) { throw "this failed: $($commands[$name])" }
    }
    $times
}

[hashtable] $medians = @{}
foreach ($name in $commands.Keys) { $medians[$name] = @($rounds | ForEach-Object { $_[$name] - ($name -eq 'Shell' ? 0 : $_.Shell) } | Sort-Object)[$rounds.Count -shr 1] }
$medians
