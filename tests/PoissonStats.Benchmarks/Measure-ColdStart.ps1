# The median times that new shells take beyond an empty one, in rounds so that the machine's drift falls on all alike.
param(
    [Parameter(Mandatory)] [string] $Inputs,
    [Parameter(Mandatory)] [string] $Installed,
    [string] $TenfoldSpectrum = "$Inputs/x10/spectrum.pi",
    [int] $Rounds = 21
)

. "$PSScriptRoot/../../build/Common.ps1"

function Format-Path([string] $Path) { "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Path))'" }

function Format-Verdict([string] $Module, [int] $Scale) {
    "Import-Module $(Format-Path $Module); `$null = Get-CashStatistic $(Format-Path "$Inputs/x$Scale/first.csv") -FreeParameters 2"
}

function Format-Fit([string] $Module, [string] $Spectrum = "$Repository/module/samples/source.pha", [switch] $Shown) {
    [string] $pipeline = "Import-CountData $(Format-Path $Spectrum) -Range 0.5, 7 | Invoke-CountFit 'wabs*powerlaw' | Measure-CountFit"
    "Import-Module $(Format-Path $Module); $($Shown ? '' : '$null = ')$pipeline"
}

# As Install-PSResource would leave it: with a record of its origin, which each import reads.
[string] $saved = [IO.Directory]::CreateDirectory("$Inputs/saved").FullName
$null = & "$Repository/build/New-Package.ps1" "$Inputs/packages" $LocalPlatform
Register-PSResourceRepository PoissonStatsBenchmark "$Inputs/packages/module" -Trusted
try { Save-PSResource PoissonStats -Repository PoissonStatsBenchmark -Path $saved -IncludeXml -Quiet }
finally { Unregister-PSResourceRepository PoissonStatsBenchmark }

Write-TextFile "$Inputs/Empty.psd1" "@{ ModuleVersion = '1.0' }"
[hashtable] $commands = @{
    Shell       = '$null = 0'
    EmptyModule = "Import-Module $(Format-Path "$Inputs/Empty.psd1")"
    Import      = "Import-Module $(Format-Path $Installed)"
    Verdict     = Format-Verdict $Installed 1
    Tenfold     = Format-Verdict $Installed 10
    Portable    = Format-Verdict $Manifest 1
    Fit         = Format-Fit $Installed
    FitShown    = Format-Fit $Installed -Shown
    FitTenfold  = Format-Fit $Installed $TenfoldSpectrum
    FitPackage  = Format-Fit "$saved/PoissonStats"
    FitPortable = Format-Fit $Manifest
}
[hashtable[]] $measured = foreach ($round in 1..$Rounds) {
    [hashtable] $times = @{}
    foreach ($name in $commands.Keys) {
        # A shell compiles ahead what the last one needed, so each command follows a run of itself.
        foreach ($run in 1, 2) { $times[$name] = (Measure-Command { & "$Repository/build/Invoke-FreshShell.ps1" -Command $commands[$name] }).TotalMilliseconds }
        if ($LASTEXITCODE) { throw "this failed: $($commands[$name])" }
    }
    $times
}

[hashtable] $medians = @{}
foreach ($name in $commands.Keys) { $medians[$name] = @($measured | ForEach-Object { $_[$name] - ($name -eq 'Shell' ? 0 : $_.Shell) } | Sort-Object)[$Rounds -shr 1] }
$medians
