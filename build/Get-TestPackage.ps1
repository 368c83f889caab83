# The folder into which NuGet restored a PackageDownload of the test project.
param([Parameter(Mandatory)] [string] $Name)

. "$PSScriptRoot/Common.ps1"

[string] $restored = Join-Path $Repository 'tests/PoissonStats.Tests/obj/project.assets.json'
[hashtable] $project = ([IO.File]::ReadAllText($restored) | ConvertFrom-Json -AsHashtable).project
[string] $range = @($project.frameworks.Values.downloadDependencies).Where({ $_.name -eq $Name }).version
Join-Path $project.restore.packagesPath $Name.ToLowerInvariant() $range.Trim('[]').Split(',')[0]
