@{
    RootModule        = 'module/bin/PoissonStats.dll'
    ModuleVersion     = '0.1.0'
    GUID              = '6f1d0c52-8a3e-4b57-9c41-2e7b5d9a0f13'
    Author            = 'PoissonStats maintainers'
    Description       = 'Goodness of fit, systematic errors and significance for models fitted to counts.'
    PowerShellVersion = '7.4'
    CmdletsToExport   = '*'
}
