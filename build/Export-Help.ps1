# Writes en-US/ for Get-Help, and writes or verifies the checked-in pages of docs/cmdlets.
param([ValidateSet('Skip', 'Write', 'Verify')] [string] $Pages = 'Skip')

. "$PSScriptRoot/Common.ps1"
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture

[object[]] $cmdlets = @(& "$PSScriptRoot/Read-CmdletHelp.ps1")
Write-TextFile "$Repository/en-US/PoissonStats.dll-Help.xml" (& "$PSScriptRoot/ConvertTo-Maml.ps1" $cmdlets)
Copy-Item -LiteralPath "$Repository/module/about_PoissonStats.help.txt" -Destination "$Repository/en-US"
if ($Pages -eq 'Skip') { return }

[hashtable] $wanted = @{
    'README.md' = @(
        '<!-- Generated from the XML doc comments by ./build.ps1 Build. -->', '# Cmdlets', '', '| Cmdlet | Purpose |', '|---|---|'
        $cmdlets | ForEach-Object { "| [$($_.Name)]($($_.Name).md) | $($_.Synopsis) |" }
    )
}
foreach ($help in $cmdlets) { $wanted["$($help.Name).md"] = & "$PSScriptRoot/ConvertTo-ReferencePage.ps1" $help }

[string] $folder = Join-Path $Repository 'docs/cmdlets'
[string[]] $present = @(if (Test-Path -LiteralPath $folder) { Get-ChildItem -LiteralPath $folder -Filter *.md -Name })
[string[]] $stale = @($present + $wanted.Keys | Sort-Object -Unique | Where-Object {
        $_ -notin $present -or [IO.File]::ReadAllText("$folder/$_") -cne ($wanted[$_] -join "`n") + "`n"
    })

if ($Pages -eq 'Write') {
    foreach ($name in $stale) {
        if ($wanted.ContainsKey($name)) { Write-TextFile "$folder/$name" $wanted[$name] } else { Remove-Item -LiteralPath "$folder/$name" }
    }
}
elseif ($stale) {
    $Host.UI.WriteErrorLine("Stale in docs/cmdlets: $($stale -join ', '). Run ./build.ps1 Build and commit the pages.")
    exit 1
}
