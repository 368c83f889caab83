BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$Repository/build/Common.ps1"
    Set-StrictMode -Off

    # Uses the module of a folder in a new shell, and returns the folder from which the core was loaded.
    function Use-Installed($Modules, [hashtable] $Environment = @{}) {
        Set-Content "$TestDrive/use.ps1" @'
$env:PSModulePath = $args[0] + [IO.Path]::PathSeparator + $env:PSModulePath
$folder = (Import-Module PoissonStats -PassThru).ModuleBase
$verdict = Import-CountData "$folder/module/samples/source.pha" -Range 0.5, 7 | Invoke-CountFit 'wabs*powerlaw' | Measure-CountFit
@{
    PValue   = $verdict.PValue
    View     = $verdict | Out-String
    Synopsis = (Get-Help Get-CashStatistic).Synopsis
    Core     = [IO.Path]::GetRelativePath("$($args[0])/PoissonStats", (Split-Path $verdict.GetType().Assembly.Location))
} | ConvertTo-Json
'@
        $before = @{}
        foreach ($name in $Environment.Keys) {
            $before[$name] = [Environment]::GetEnvironmentVariable($name)
            Set-Item "Env:$name" $Environment[$name]
        }
        try { $used = & "$Repository/build/Invoke-FreshShell.ps1" -File "$TestDrive/use.ps1" $Modules | ConvertFrom-Json }
        finally { foreach ($name in $before.Keys) { Set-Item "Env:$name" $before[$name] } }

        $expected = Import-CountData "$Samples/source.pha" -Range 0.5, 7 | Invoke-CountFit 'wabs*powerlaw' | Measure-CountFit
        Assert-Near $used.PValue $expected.PValue 1e-9
        $used.View | Should -Match 'source +Acceptable'
        $used.Synopsis | Should -BeLike '*acceptable*'
        $used.Core -replace '\\', '/'
    }
}

Describe 'The installed module' {
    BeforeAll {
        $modules = Join-Path $TestDrive installed
        $said = & "$Repository/build/Install-Module.ps1" $modules 3>&1
    }

    It 'is installed without a warning' {
        $said | Should -BeLike 'Installed in *'
    }

    It 'fits the sample from its precompiled copy, <How>' -ForEach @(
        @{ How = 'as it comes'; Environment = @{} }
        @{ How = 'without hardware intrinsics'; Environment = @{ DOTNET_EnableHWIntrinsic = '0' } }
        @{ How = 'on one core, which has no warm-up'; Environment = @{ DOTNET_PROCESSOR_COUNT = '1' } }
    ) {
        Use-Installed $modules $Environment | Should -BeLike "*/module/bin/precompiled/$LocalPlatform"
    }

    It 'fits the sample where only other platforms have a precompiled copy' {
        $copy = Join-Path $TestDrive foreign
        Copy-Item -LiteralPath $modules -Destination $copy -Recurse
        Rename-Item "$copy/PoissonStats/*/module/bin/precompiled/$LocalPlatform" linux-riscv64
        Use-Installed $copy | Should -BeLike '*/module/bin'
    }
}

Describe 'The package' {
    It 'fits the sample from its precompiled copy, and only warns of a platform that cannot be compiled for' {
        if (-not (Get-Command Compress-PSResource -ErrorAction Ignore)) { Set-ItResult -Skipped -Because 'this shell cannot pack modules' }
        $warning, $packages = & "$Repository/build/New-Package.ps1" "$TestDrive/packages" 'unknown-x64', $LocalPlatform 3>&1
        $warning | Should -BeLike '*could not be precompiled for unknown-x64*'
        $version = (Get-Module PoissonStats).Version
        Split-Path $packages -Leaf | Sort-Object | Should -Be "PoissonStats.$version.nupkg", "PoissonStats.Core.$version.nupkg"
        [IO.Compression.ZipFile]::ExtractToDirectory("$TestDrive/packages/module/PoissonStats.$version.nupkg", "$TestDrive/unpacked/PoissonStats")
        Use-Installed (Join-Path $TestDrive unpacked) | Should -Be "module/bin/precompiled/$LocalPlatform"
    }
}
