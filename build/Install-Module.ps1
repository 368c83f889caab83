# Installs the built module into a folder of modules: by default the current user's.
param([string] $Destination)

. "$PSScriptRoot/Common.ps1"

if (-not $Destination) {
    $Destination = $IsWindows ? (Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell/Modules') :
        (Join-Path ($env:XDG_DATA_HOME ?? "$HOME/.local/share") 'powershell/Modules')
}

[string] $folder = Join-Path $Destination PoissonStats (Import-PowerShellDataFile -LiteralPath $Manifest).ModuleVersion
if (Test-Path -LiteralPath $folder) { Remove-Item -LiteralPath $folder -Recurse }
& "$PSScriptRoot/Copy-Module.ps1" $folder

# Native code spares a new shell much compiling. It fits only this platform, so the package has none.
[string] $native = Join-Path $Repository 'artifacts/precompiled'
[string[]] $log = dotnet publish "$PSScriptRoot/Precompile" --configuration Release --output $native --nologo --verbosity quiet
if ($LASTEXITCODE) {
    Write-Warning "The module could not be precompiled, so its first call in each shell is slower. $($log | Select-Object -First 1)"
}
else {
    foreach ($assembly in Get-ChildItem -LiteralPath "$folder/module/bin" -Filter *.dll -Recurse) {
        Copy-Item -LiteralPath (Join-Path $native $assembly.Name) -Destination $assembly.FullName
    }
}
"Installed in $folder"
