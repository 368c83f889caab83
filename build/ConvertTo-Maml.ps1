# The lines of the file that Get-Help reads, from the objects of Read-CmdletHelp.ps1.
param([object[]] $Cmdlet)

Set-StrictMode -Version Latest

function Format-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function Format-Paragraph([string] $Element, [string[]] $Text) {
    "<$Element>$($Text | ForEach-Object { "<maml:para>$(Format-Text $_.Replace('`', ''))</maml:para>" })</$Element>"
}

function Format-Parameter([psobject] $Parameter) {
    '<command:parameter required="{0}" globbing="{1}" pipelineInput="{2}" position="{3}" aliases="{4}">' -f @(
        "$($Parameter.Required)".ToLowerInvariant()
        "$($Parameter.Wildcards)".ToLowerInvariant()
        $Parameter.Pipeline ? "true ($($Parameter.Pipeline))" : 'false'
        $Parameter.Position
        $Parameter.Aliases ? $Parameter.Aliases : 'none'
    )
    "<maml:name>$($Parameter.Name)</maml:name>"
    Format-Paragraph maml:description $Parameter.Text
    if ($Parameter.Values) {
        '<command:parameterValueGroup>'
        $Parameter.Values | ForEach-Object { "<command:parameterValue required=`"false`">$_</command:parameterValue>" }
        '</command:parameterValueGroup>'
    }
    if ($Parameter.Type -ne 'SwitchParameter') { "<command:parameterValue required=`"true`">$($Parameter.Type)</command:parameterValue>" }
    "<dev:type><maml:name>$($Parameter.Type)</maml:name></dev:type>"
    '</command:parameter>'
}

[string] $schemas = 'http://schemas.microsoft.com/maml'
'<?xml version="1.0" encoding="utf-8"?>'
"<helpItems schema=`"maml`" xmlns=`"http://msh`" xmlns:maml=`"$schemas/2004/10`""
"  xmlns:command=`"$schemas/dev/command/2004/10`" xmlns:dev=`"$schemas/dev/2004/10`">"
foreach ($help in $Cmdlet) {
    "<command:command><command:details><command:name>$($help.Name)</command:name>"
    "<command:verb>$($help.Verb)</command:verb><command:noun>$($help.Noun)</command:noun>"
    Format-Paragraph maml:description $help.Synopsis
    '</command:details>'
    Format-Paragraph maml:description $help.Description
    '<command:syntax>'
    foreach ($set in $help.Sets) {
        "<command:syntaxItem><maml:name>$($help.Name)</maml:name>"
        $set.Parameters | Sort-Object Position -Stable | ForEach-Object { Format-Parameter $_ }
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    $help.Parameters | ForEach-Object { Format-Parameter $_ }
    '</command:parameters><command:returnValues>'
    foreach ($output in $help.Outputs) {
        "<command:returnValue><dev:type><maml:name>$($output.Name)</maml:name></dev:type>"
        Format-Paragraph maml:description @($output.Text; $output.Properties | ForEach-Object { "$($_.Name): $($_.Text)" })
        '</command:returnValue>'
    }
    '</command:returnValues><command:examples>'
    [int] $number = 0
    foreach ($example in $help.Examples) {
        "<command:example><maml:title>--- Example $((++$number)) ---</maml:title><dev:code>$(Format-Text $example.Code)</dev:code>"
        Format-Paragraph dev:remarks $example.Text
        '</command:example>'
    }
    '</command:examples><command:relatedLinks>'
    '<maml:navigationLink><maml:linkText>about_PoissonStats</maml:linkText></maml:navigationLink>'
    '</command:relatedLinks></command:command>'
}
'</helpItems>'
