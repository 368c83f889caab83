@{
    # PowerShell would load a root module's assembly before the loader could choose a precompiled copy of it.
    NestedModules        = @('module/bin/PoissonStats.Loader.dll', 'module/bin/PoissonStats.dll')
    ModuleVersion        = '0.3.0'
    GUID                 = '6f1d0c52-8a3e-4b57-9c41-2e7b5d9a0f13'
    Author               = 'PoissonStats maintainers'
    Copyright            = '(c) PoissonStats maintainers. MIT License.'
    Description          = 'Goodness of fit, systematic errors and significance for models fitted to counts.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('module/bin/PoissonStats.Format.ps1xml')
    FunctionsToExport    = @()
    AliasesToExport      = @()
    CmdletsToExport      = @(
        'Assert-CountFit'
        'Compare-CountFit'
        'Export-CountData'
        'Export-CountFit'
        'Export-FitPlot'
        'Export-FitReport'
        'Find-PointSource'
        'Find-SpectralLine'
        'Get-CashStatistic'
        'Get-Chi2Statistic'
        'Get-CountFlux'
        'Get-CountModel'
        'Get-CountResidual'
        'Get-FitProfile'
        'Get-OverdispersedChi2Probability'
        'Get-PoissonInterval'
        'Get-TrialsProbability'
        'Import-CountData'
        'Import-CountFit'
        'Import-FitAudit'
        'Invoke-CountFit'
        'Invoke-CountSimulation'
        'Invoke-FitAudit'
        'Measure-CountFit'
        'Measure-CountResidual'
        'Measure-Overdispersion'
        'Measure-SimultaneousFit'
        'Merge-Measurement'
        'New-CountData'
        'Select-CountData'
        'Test-CountFit'
    )
    PrivateData          = @{
        PSData = @{ Tags = @('Statistics', 'Poisson', 'Astronomy', 'GoodnessOfFit') }
    }
}
