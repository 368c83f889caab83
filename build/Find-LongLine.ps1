# Names each line of C# under a folder that is too long. CSharpier wraps code, but neither comments nor strings.
param([Parameter(Mandatory)] [string] $Folder, [int] $Limit = 120)

. "$PSScriptRoot/Common.ps1"

foreach ($file in Get-ChildItem -LiteralPath $Folder -Filter *.cs -File -Recurse | Sort-Object FullName) {
    [string] $name = [IO.Path]::GetRelativePath((Split-Path $Folder), $file.FullName).Replace('\', '/')
    if ($name -match '/(bin|obj)/') { continue }

    [int] $number = 0
    foreach ($line in [IO.File]::ReadAllLines($file.FullName)) {
        $number++
        if ($line.Length -gt $Limit) { "${name}:${number}: $($line.Length) characters, over $Limit" }
    }
}
