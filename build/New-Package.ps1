# Packs the built module for PSResourceGet into <Destination>/module, and the core for NuGet into <Destination>/core.
param([Parameter(Mandatory)] [string] $Destination)

. "$PSScriptRoot/Common.ps1"

[string] $staging = [IO.Directory]::CreateTempSubdirectory().FullName
try {
    & "$PSScriptRoot/Copy-Module.ps1" "$staging/PoissonStats"
    Compress-PSResource -Path "$staging/PoissonStats" -DestinationPath ([IO.Directory]::CreateDirectory("$Destination/module").FullName)
}
finally { Remove-Item -LiteralPath $staging -Recurse }

Invoke-Dotnet pack "$Repository/src/PoissonStats.Core" --configuration Release --no-build --nologo --verbosity quiet --output "$Destination/core"
Get-ChildItem -LiteralPath $Destination -Recurse -Filter *.nupkg | ForEach-Object FullName
