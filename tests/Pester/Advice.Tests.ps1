# The core gives the cause of an error or a warning, and the module words its remedy. Each cmdlet's file checks that the
# advice arrives; this one checks that all of it can be followed.
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $cmdlets = (Get-Module PoissonStats).ExportedCmdlets
    $wording = $cmdlets['Get-CashStatistic'].ImplementingType.Assembly.GetType('PoissonStats.Binding.RemedyWording').GetMethod('Of')
    $advice = [enum]::GetValues($wording.GetParameters()[0].ParameterType).ForEach{ $wording.Invoke($null, @($_)) }

    function Find-InAdvice($Pattern) {
        $found = $advice.ForEach{ [regex]::Matches($_, $Pattern) }
        $found | Should -Not -BeNullOrEmpty
        $found
    }
}

Describe 'The wording of the remedies' {
    It 'names only cmdlets of the module' {
        (Find-InAdvice '\b[A-Z][a-z]+-[A-Z]\w+').Value.Where{ $_ -cnotin $cmdlets.Keys } | Should -BeNullOrEmpty
    }

    It 'names only parameters of the module' {
        $known = $cmdlets.Values.ForEach{ $_.Parameters.Keys }
        (Find-InAdvice '(?<=(?<!\w)-)[A-Z]\w+').Value.Where{ $_ -cnotin $known } | Should -BeNullOrEmpty
    }

    It 'gives a cmdlet only its own parameters' {
        foreach ($call in Find-InAdvice '([A-Z][a-z]+-[A-Z]\w+) -(\w+)') {
            $cmdlets[$call.Groups[1].Value].Parameters.Keys | Should -Contain $call.Groups[2].Value
        }
    }

    It 'gives a choice only values that it takes' {
        foreach ($choice in Find-InAdvice '-(Method|FitStatistic) ([A-Z]\w+)') {
            $types = $cmdlets.Values.ForEach{ $_.Parameters[$choice.Groups[1].Value].ParameterType }.Where{ $_ }
            $values = $types.ForEach{ [enum]::GetNames([Nullable]::GetUnderlyingType($_) ?? $_.GetElementType() ?? $_) }
            $values | Should -Contain $choice.Groups[2].Value
        }
    }
}
