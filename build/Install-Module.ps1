# Installs the built module into a folder of modules: by default the current user's.
param([string] $Destination)

. "$PSScriptRoot/Common.ps1"

if (-not $Destination) {
    $Destination = $IsWindows ? (Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell/Modules') :
        (Join-Path ($env:XDG_DATA_HOME ?? "$HOME/.local/share") 'powershell/Modules')
}

[string] $folder = Join-Path $Destination PoissonStats (Import-PowerShellDataFile -LiteralPath $Manifest).ModuleVersion
if (Test-Path -LiteralPath $folder) { Remove-Item -LiteralPath $folder -Recurse }
& "$PSScriptRoot/Copy-Module.ps1" $folder $LocalPlatform
"Installed in $folder"
