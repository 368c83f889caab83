BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    function Use-Installed($Modules) {
        Set-Content "$TestDrive/use.ps1" @'
$env:PSModulePath = $args[0] + [IO.Path]::PathSeparator + $env:PSModulePath
$folder = (Import-Module PoissonStats -PassThru).ModuleBase
$folder.StartsWith($args[0])
"$((Get-CashStatistic "$folder/module/samples/good-fit.csv" -FreeParameters 2).Verdict)"
(Get-Help Get-CashStatistic).Synopsis -like '*acceptable*'
'@
        & "$Repository/build/Invoke-FreshShell.ps1" -File "$TestDrive/use.ps1" $Modules
    }
}

Describe 'Outside the checkout, the module judges a sample' {
    It 'when installed' {
        & "$Repository/build/Install-Module.ps1" (Join-Path $TestDrive installed) 3>&1 | Should -BeLike 'Installed in *'
        Use-Installed (Join-Path $TestDrive installed) | Should -Be 'True', 'Acceptable', 'True'
    }

    It 'when unpacked from its package' {
        if (-not (Get-Command Compress-PSResource -ErrorAction Ignore)) { Set-ItResult -Skipped -Because 'this shell cannot pack modules' }
        $packages = & "$Repository/build/New-Package.ps1" "$TestDrive/packages"
        Split-Path $packages -Leaf | Sort-Object | Should -Be 'PoissonStats.0.2.0.nupkg', 'PoissonStats.Core.0.2.0.nupkg'
        [IO.Compression.ZipFile]::ExtractToDirectory("$TestDrive/packages/module/PoissonStats.0.2.0.nupkg", "$TestDrive/unpacked/PoissonStats")
        Use-Installed (Join-Path $TestDrive unpacked) | Should -Be 'True', 'Acceptable', 'True'
    }
}
