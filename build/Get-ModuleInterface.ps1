# Prints what a script can rely on, a fact to a line: cmdlets, parameters, output properties and build tasks.
# A release adds its lines to tests/released/interface.txt, and no later version may lose one.
. "$PSScriptRoot/Common.ps1"
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
Import-Module $Manifest

[string[]] $common = [Management.Automation.Cmdlet]::CommonParameters
[Collections.Generic.HashSet[type]] $described = @()

function Get-TypeFact([type] $Type) {
    foreach ($inner in @($Type.GetGenericArguments()) + $Type.GetElementType() -ne $null) { Get-TypeFact $inner }
    if ($Type.IsArray -or $Type.Namespace -ne 'PoissonStats' -or -not $described.Add($Type)) { return }
    if ($Type.IsEnum) {
        return [enum]::GetValues($Type) | ForEach-Object { "$Type has value $_ = $([int] $_)" }
    }
    foreach ($property in $Type.GetProperties('Public, Instance')) {
        "$Type has property $($property.Name) of $($property.PropertyType)"
        Get-TypeFact $property.PropertyType
    }
}

function Get-DefaultText([type] $Cmdlet, [string] $Name) {
    [object[]] $values = 1, 2 | ForEach-Object { "$([Activator]::CreateInstance($Cmdlet).$Name)" }
    $values[0] -ceq $values[1] ? "'$($values[0])'" : 'a random value'
}

function Get-ParameterFact([Management.Automation.CmdletInfo] $Cmdlet) {
    foreach ($parameter in $Cmdlet.Parameters.Values | Where-Object Name -NotIn $common) {
        [string] $subject = "$Cmdlet -$($parameter.Name)"
        "$subject takes $($parameter.ParameterType)"
        if ($parameter.Name -notin 'WhatIf', 'Confirm') {
            "$subject defaults to $(Get-DefaultText $Cmdlet.ImplementingType $parameter.Name)"
        }
        $parameter.Aliases | ForEach-Object { "$subject has alias $_" }
        Get-TypeFact $parameter.ParameterType
    }
}

function Get-ParameterSetFact([Management.Automation.CmdletInfo] $Cmdlet) {
    foreach ($set in $Cmdlet.ParameterSets) {
        [string] $subject = "$Cmdlet in set $($set.Name)"
        "$subject requires only ($($set.Parameters | Where-Object IsMandatory | ForEach-Object Name | Sort-Object))"
        if ($set.IsDefault) { "$subject is the default" }
        foreach ($parameter in $set.Parameters | Where-Object Name -NotIn $common) {
            "$subject has -$($parameter.Name)$($parameter.Position -ge 0 ? " at position $($parameter.Position)" : '')"
            if ($parameter.ValueFromPipeline) { "$subject pipes into -$($parameter.Name)" }
            if ($parameter.ValueFromPipelineByPropertyName) { "$subject pipes by name into -$($parameter.Name)" }
        }
    }
}

[string[]] $facts = @(
    foreach ($cmdlet in Get-Command -Module PoissonStats) {
        "$cmdlet names its errors after $($cmdlet.ImplementingType)"
        Get-ParameterFact $cmdlet
        Get-ParameterSetFact $cmdlet
        foreach ($output in $cmdlet.OutputType) {
            "$cmdlet writes $($output.Type)"
            Get-TypeFact $output.Type
        }
    }
    [object] $build = (Get-Command "$Repository/build.ps1").Parameters
    $build.Keys | Where-Object { $_ -notin $common } | ForEach-Object { "build.ps1 has -$_" }
    $build.Task.Attributes.Where({ $_ -is [ValidateSet] }).ValidValues | ForEach-Object { "build.ps1 has task $_" }
)
[Array]::Sort($facts, [StringComparer]::Ordinal)
$facts
