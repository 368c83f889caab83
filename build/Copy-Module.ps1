# Copies what the built module needs at run time into a new folder, with precompiled assemblies for each platform.
param([Parameter(Mandatory)] [string] $Destination, [string[]] $Platform = @())

. "$PSScriptRoot/Common.ps1"

$null = [IO.Directory]::CreateDirectory("$Destination/module")
Copy-Item -LiteralPath $Manifest, "$Repository/LICENSE", "$Repository/THIRD-PARTY.md", "$Repository/en-US" -Destination $Destination -Recurse
Copy-Item -LiteralPath "$Repository/module/bin", "$Repository/module/samples", "$Repository/module/rules" -Destination "$Destination/module" -Recurse

# PrecompiledLoader.cs chooses among these folders.
[string] $bin = Join-Path $Repository 'module/bin'
[string[]] $assemblies = Get-ChildItem -LiteralPath $bin -Filter *.dll -Recurse -Name | Where-Object { $_ -ne 'PoissonStats.Loader.dll' }
foreach ($name in $Platform) {
    [string] $published = Join-Path $Repository 'artifacts/precompiled' $name
    [string[]] $log = dotnet publish "$PSScriptRoot/Precompile" --configuration Release --runtime $name --output $published --nologo --verbosity quiet
    if ($LASTEXITCODE) {
        Write-Warning "The module could not be precompiled for $name, so its first call in each shell is slower there. $($log | Select-Object -First 1)"
        continue
    }

    [string] $folder = Join-Path $Destination 'module/bin/precompiled' $name
    $null = [IO.Directory]::CreateDirectory("$folder/dependencies")
    foreach ($assembly in $assemblies) {
        Copy-Item -LiteralPath (Join-Path $published (Split-Path $assembly -Leaf)) -Destination (Join-Path $folder $assembly)
    }
}
