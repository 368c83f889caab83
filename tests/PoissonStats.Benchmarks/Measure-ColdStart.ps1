# The median times that new shells take beyond an empty one, in rounds so that the machine's drift falls on all alike.
param(
    [Parameter(Mandatory)] [string] $Inputs,
    [Parameter(Mandatory)] [string] $Installed,
    [int] $Rounds = 11
)

. "$PSScriptRoot/../../build/Common.ps1"

function Format-Path([string] $Path) { "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Path))'" }

function Format-Verdict([string] $Module, [int] $Scale) {
    "Import-Module $(Format-Path $Module); `$null = Get-CashStatistic $(Format-Path "$Inputs/x$Scale/first.csv") -FreeParameters 2"
}

function Format-Fit([string] $Module, [string] $Spectrum = "$Repository/module/samples/source.pha") {
    [string] $pipeline = "Import-CountData $(Format-Path $Spectrum) -Range 0.5, 7 | Invoke-CountFit 'wabs*powerlaw' | Measure-CountFit"
    "Import-Module $(Format-Path $Module); `$null = $pipeline"
}

# Unpacked, since installing it would register a repository outside the clone.
[string] $package = @(& "$Repository/build/New-Package.ps1" "$Inputs/packages" $LocalPlatform) -notlike '*.Core.*' | Select-Object -First 1
[IO.Compression.ZipFile]::ExtractToDirectory($package, "$Inputs/unpacked/PoissonStats", $true)

Write-TextFile "$Inputs/Empty.psd1" "@{ ModuleVersion = '1.0' }"
[hashtable] $commands = @{
    Shell       = '$null = 0'
    EmptyModule = "Import-Module $(Format-Path "$Inputs/Empty.psd1")"
    Import      = "Import-Module $(Format-Path $Installed)"
    Verdict     = Format-Verdict $Installed 1
    Tenfold     = Format-Verdict $Installed 10
    Fit         = Format-Fit $Installed
    FitTenfold  = Format-Fit $Installed "$Inputs/x10/spectrum.pi"
    FitPackage  = Format-Fit "$Inputs/unpacked/PoissonStats"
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
