BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Export-FitPlot' {
    BeforeAll { $name = '<img src=x onerror="document.title=1">&a_{b}' }

    It 'draws <Kind>' -ForEach @(
        @{ Kind = 'a fit'; Text = 'Deviance residual'; Make = { Invoke-CountFit powerlaw "$Samples/good-fit.csv" } }
        @{ Kind = 'a joint fit'; Text = 'Stacked residuals'; Make = { Measure-SimultaneousFit "$Samples/joint-fit.csv" -GroupParameters 1 -GlobalParameters 1 } }
        @{ Kind = 'a scan, once'; Text = 'p = 0.05'; Make = { Find-SpectralLine "$Samples/good-fit.csv" -Width 0.1 -Direction Emission } }
        @{ Kind = 'a point source'; Text = 'Counts'; Make = { Find-PointSource "$Samples/field.csv" -ConeRadius 10 3>$null } }
    ) {
        [xml] $svg = Get-Content (& $Make | Export-FitPlot "$TestDrive/plot.svg") -Raw
        @($svg.GetElementsByTagName('text').InnerText -eq $Text).Count | Should -Be 1
    }

    It 'labels stacked residuals with their unit' {
        $joint = Import-CountData "$Samples/source.pha" -NoBackground | Invoke-CountFit 'wabs*powerlaw' | Measure-SimultaneousFit 3>$null
        ([xml] (Get-Content ($joint | Export-FitPlot "$TestDrive/stack.svg") -Raw)).GetElementsByTagName('text').InnerText | Should -Contain 'keV'
    }

    It 'keeps a name as text' {
        [xml] $svg = Get-Content (New-CountData -Counts 1, 2 -Name $name | Export-FitPlot "$TestDrive/name.svg") -Raw
        $svg.GetElementsByTagName('text').InnerText -replace "`u{200B}" | Should -Contain $name
    }

    It 'writes nothing for what it cannot draw' {
        Get-Date | Export-FitPlot "$TestDrive/none.svg" -ErrorVariable errors -ErrorAction SilentlyContinue
        $errors.Exception.ErrorId | Should -Be 'NothingToDraw', 'NoInput'
        "$TestDrive/none.svg" | Should -Not -Exist
    }

    It 'marks the p-value of a point source that is only a bound' {
        Get-Content (Find-PointSource "$Samples/field.csv" -ConeRadius 10 3>$null | Export-FitPlot "$TestDrive/source.svg") -Raw | Should -Match 'global p &lt; '
    }

    It 'writes nothing with -WhatIf, and refuses another format' {
        New-CountData 1, 2 | Export-FitPlot "$TestDrive/whatif.svg" -WhatIf
        "$TestDrive/whatif.svg" | Should -Not -Exist
        { Export-FitPlot "$TestDrive/plot.png" -InputObject (New-CountData 1, 2) } | Should -Throw -ErrorId 'InvalidArgument,*'
    }
}
