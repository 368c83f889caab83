# Dot-sourced by every build script: strict mode, paths, and ways to run dotnet and a fresh PowerShell.
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

$Repository = Split-Path $PSScriptRoot
$Solution = Join-Path $Repository 'PoissonStats.slnx'
$Manifest = Join-Path $Repository 'PoissonStats.psd1'
$ModuleProject = Join-Path $Repository 'src/PoissonStats'
$LocalPlatform = "$($IsWindows ? 'win' : $IsMacOS ? 'osx' : 'linux')-$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant()

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE) { throw "dotnet $($args[0]) ended with exit code $LASTEXITCODE." }
}

# Prints the compiler's output only when the build fails.
function Build-Project([string] $Project, [string[]] $Option = @()) {
    Write-Host "Building $(Split-Path $Project -Leaf) ..."
    [string[]] $log = dotnet build $Project --configuration Release --nologo --verbosity quiet @Option
    if ($LASTEXITCODE) {
        $log | Select-Object -Unique | Write-Host
        throw 'the code does not build.'
    }
}

function Invoke-CSharpier([ValidateSet('check', 'format')] [string] $Command) {
    [string[]] $option = @(if ($Command -eq 'format') { '--no-cache' })
    Push-Location -LiteralPath $Repository
    try { Invoke-Dotnet tool exec csharpier -- $Command src tests @option }
    finally { Pop-Location }
}

# A process never unloads an assembly, so whatever imports the module runs in a process of its own.
function Invoke-BuildScript([string] $Name) {
    & "$PSScriptRoot/Invoke-FreshShell.ps1" -File (Join-Path $PSScriptRoot $Name) @args
    if ($LASTEXITCODE) { throw "build/$Name ended with exit code $LASTEXITCODE." }
}

# The same bytes on every platform: UTF-8 without a mark, and line feeds.
function Write-TextFile([string] $Path, [string[]] $Line) {
    $null = [IO.Directory]::CreateDirectory((Split-Path $Path))
    [IO.File]::WriteAllText($Path, ($Line -join "`n") + "`n")
}
