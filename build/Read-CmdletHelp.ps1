# One object per cmdlet, from the built assembly's attributes and XML doc comments. Text marks code with backticks.
using namespace System.Management.Automation

. "$PSScriptRoot/Common.ps1"

[hashtable] $comments = @{}
foreach ($assembly in 'PoissonStats', 'PoissonStats.Core') {
    [xml] $file = [xml]::new()
    $file.PreserveWhitespace = $true
    $file.LoadXml([IO.File]::ReadAllText((Join-Path $Repository "module/bin/$assembly.xml")))
    foreach ($member in $file.SelectNodes('//member')) { $comments[$member.GetAttribute('name')] = $member }
}

function ConvertTo-Text([Xml.XmlNode] $Node) {
    [string[]] $parts = foreach ($child in $Node.ChildNodes) {
        switch ($child.LocalName) {
            'c' { '`' + $child.InnerText + '`' }
            { $_ -in 'see', 'paramref' -and -not $child.InnerText } { '`' + ($child.Attributes[0].Value -replace '\(.*' -replace '.*[.:]') + '`' }
            default { if ($child -is [Xml.XmlElement]) { ConvertTo-Text $child } else { $child.Value } }
        }
    }
    (-join $parts -replace '\s+', ' ').Trim()
}

# The paragraphs of an element; one without <para> or <item> is a single paragraph.
function Get-Paragraph([Xml.XmlNode] $Comment, [string] $Element) {
    if (-not $Comment) { return }
    foreach ($node in $Comment.SelectNodes("$Element[not(para)] | $Element/para | $Element[para]/list/item")) { ConvertTo-Text $node }
}

function Get-MemberHelp([Reflection.MemberInfo] $Member) {
    (Get-Paragraph $comments["P:$($Member.DeclaringType.FullName).$($Member.Name)"] 'summary') -join ' '
}

function Get-TypeName([type] $Type) {
    $Type = [Nullable]::GetUnderlyingType($Type) ?? $Type
    if ($Type.IsGenericType) { "$(Get-TypeName $Type.GenericTypeArguments[-1])[]" } else { $Type.Name }
}

function Get-AcceptedValue([CommandParameterInfo] $Parameter, [type] $Element) {
    [ValidateSetAttribute] $allowed = $Parameter.Attributes | Where-Object { $_ -is [ValidateSetAttribute] }
    if ($allowed) { $allowed.ValidValues }
    elseif ($Element.IsEnum) { $Element.GetEnumNames() }
}

function Read-Parameter([CmdletInfo] $Command, [CommandParameterInfo] $Parameter) {
    [type] $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    [type] $element = $type.GetElementType() ?? $type
    [pscustomobject]@{
        Name      = $Parameter.Name
        Type      = Get-TypeName $type
        Text      = Get-MemberHelp $Command.ImplementingType.GetProperty($Parameter.Name)
        Required  = $Parameter.IsMandatory
        Position  = $Parameter.Position -ge 0 ? "$($Parameter.Position)" : 'named'
        Pipeline  = @(if ($Parameter.ValueFromPipeline) { 'ByValue' } if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' }) -join ', '
        Wildcards = [bool] $Parameter.Attributes.Where({ $_ -is [SupportsWildcardsAttribute] })
        Aliases   = $Parameter.Aliases -join ', '
        Values    = @(Get-AcceptedValue $Parameter $element)
    }
}

function Read-Example([Xml.XmlNode] $Example) {
    # The compiler indents every line of a comment as far as its tags, but code can start right after its tag.
    [int] $margin = $Example.PreviousSibling.Value.Split("`n")[-1].Length
    [string[]] $lines = ($Example.SelectSingleNode('code').InnerText -replace "\n {0,$margin}", "`n").Split("`n").TrimEnd().Where({ $_ })
    [int] $indent = ($lines.ForEach({ $_.Length - $_.TrimStart().Length }) | Measure-Object -Minimum).Minimum
    [pscustomobject]@{ Code = $lines.Substring($indent) -join "`n"; Text = @(Get-Paragraph $Example 'para') }
}

function Read-Output([type] $Type) {
    [pscustomobject]@{
        Name       = $Type.FullName
        Text       = (Get-Paragraph $comments["T:$($Type.FullName)"] 'summary') -join ' '
        Properties = @(
            foreach ($property in $Type.GetProperties('Public, Instance')) {
                [string] $text = Get-MemberHelp $property
                if ($text) { [pscustomobject]@{ Name = $property.Name; Type = Get-TypeName $property.PropertyType; Text = $text } }
            }
        )
    }
}

[string[]] $common = @([Cmdlet]::CommonParameters) + [Cmdlet]::OptionalCommonParameters
foreach ($command in (Import-Module $Manifest -PassThru).ExportedCmdlets.Values | Sort-Object Name) {
    [Xml.XmlNode] $comment = $comments["T:$($command.ImplementingType.FullName)"]
    [object[]] $sets = foreach ($set in $command.ParameterSets) {
        [pscustomobject]@{
            Syntax     = "$($command.Name) $set"
            Parameters = @($set.Parameters | Where-Object Name -NotIn $common | ForEach-Object { Read-Parameter $command $_ })
        }
    }
    [pscustomobject]@{
        Name        = $command.Name
        Verb        = $command.Verb
        Noun        = $command.Noun
        Synopsis    = (Get-Paragraph $comment 'summary') -join ' '
        Description = @(Get-Paragraph $comment 'remarks')
        Sets        = $sets
        Parameters  = @($sets | ForEach-Object Parameters | Sort-Object Name -Unique)
        Examples    = @($comment.SelectNodes('example') | ForEach-Object { Read-Example $_ })
        Outputs     = @($command.OutputType | Where-Object Type | ForEach-Object { Read-Output $_.Type })
    }
}
