# Packs the built module for PSResourceGet into <Destination>/module, and the core for NuGet into <Destination>/core.
param(
    [Parameter(Mandatory)] [string] $Destination,

    # Those that get native code. The package also runs on any other.
    [string[]] $Platform = ('linux-x64', 'linux-arm64', 'osx-arm64', 'win-x64')
)

. "$PSScriptRoot/Common.ps1"

[string] $staging = [IO.Directory]::CreateTempSubdirectory().FullName
try {
    & "$PSScriptRoot/Copy-Module.ps1" "$staging/PoissonStats" $Platform
    Compress-PSResource -Path "$staging/PoissonStats" -DestinationPath ([IO.Directory]::CreateDirectory("$Destination/module").FullName)
}
finally { Remove-Item -LiteralPath $staging -Recurse }

Invoke-Dotnet pack "$Repository/src/PoissonStats.Core" --configuration Release --no-build --nologo --verbosity quiet --output "$Destination/core"
Get-ChildItem -LiteralPath $Destination -Recurse -Filter *.nupkg | ForEach-Object FullName
