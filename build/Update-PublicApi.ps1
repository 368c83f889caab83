# Rewrites each PublicAPI.Unshipped.txt: with the list empty, the analyzer names every public symbol that is not yet shipped.
. "$PSScriptRoot/Common.ps1"

[string] $header = '#nullable enable'
[hashtable] $before = @{}
[string] $language = $env:DOTNET_CLI_UI_LANGUAGE
try {
    foreach ($project in 'PoissonStats.Core', 'PoissonStats') {
        [string] $list = Join-Path $Repository "src/$project/PublicAPI.Unshipped.txt"
        $before[$list] = [IO.File]::ReadAllLines($list)
        Write-TextFile $list $header
    }

    $env:DOTNET_CLI_UI_LANGUAGE = 'en'
    [string[]] $log = dotnet build $ModuleProject --configuration Release --nologo --verbosity quiet --property:Lint=true `
        '--property:TreatWarningsAsErrors=false;EnableNETAnalyzers=false;EnforceCodeStyleInBuild=false'
    if ($LASTEXITCODE) { throw "the code does not build:`n$($log -match ': error ' -join "`n")" }

    foreach ($list in @($before.Keys)) {
        [string] $project = Split-Path (Split-Path $list) -Leaf
        $symbols = [Collections.Generic.SortedSet[string]]::new([StringComparer]::Ordinal)
        foreach ($line in $log) {
            if ($line -match "RS0016: Symbol '(.+)' is not part of .*[\\/]$project\.csproj\]$") { $null = $symbols.Add($Matches[1]) }
        }
        Write-TextFile $list (@($header) + $symbols)
        $before.Remove($list)
        Write-Host "${project}: $($symbols.Count) public symbols."
    }
}
finally {
    $env:DOTNET_CLI_UI_LANGUAGE = $language
    foreach ($list in $before.Keys) { Write-TextFile $list $before[$list] }
}
