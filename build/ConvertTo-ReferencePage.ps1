# The lines of one page of docs/cmdlets, from an object of Read-CmdletHelp.ps1.
param([Parameter(Mandatory)] [psobject] $Help)

Set-StrictMode -Version Latest

# Escapes what Markdown would take for markup, outside code spans.
function Format-Text([string] $Text) { $Text -replace '[*<](?=[^`]*(`[^`]*`[^`]*)*$)', '\$0' }

function Format-Row([string[]] $Cell) { "| $($Cell.ForEach({ (Format-Text $_).Replace('|', '\|') }) -join ' | ') |" }

'<!-- Generated from the XML doc comments by ./build.ps1 Build. -->'
"# $($Help.Name)"
@($Help.Synopsis) + $Help.Description | ForEach-Object { '', (Format-Text $_) }
'', '## Syntax', '', '```'
$Help.Sets.Syntax -join "`n`n"
'```', '', '## Examples'
foreach ($example in $Help.Examples) {
    '', '```powershell', $example.Code, '```'
    $example.Text | ForEach-Object { '', (Format-Text $_) }
}
'', '## Parameters', '', '| Name | Type | Pipeline | Meaning |', '|---|---|---|---|'
foreach ($parameter in $Help.Parameters) {
    Format-Row "``-$($parameter.Name)``", ($parameter.Values ? $parameter.Values -join ', ' : $parameter.Type), $parameter.Pipeline, $parameter.Text
}
foreach ($output in $Help.Outputs) {
    '', "## Output: $($output.Name)"
    if ($output.Text) { '', (Format-Text $output.Text) }
    if ($output.Properties) {
        '', '| Property | Type | Meaning |', '|---|---|---|'
        $output.Properties | ForEach-Object { Format-Row "``$($_.Name)``", $_.Type, $_.Text }
    }
}
