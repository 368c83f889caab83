BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'The build' {
    It 'names the file and line of C# over 120 characters, but not what a build wrote' {
        $null = New-Item -ItemType Directory "$TestDrive/src/A/obj"
        Set-Content "$TestDrive/src/A/B.cs", "$TestDrive/src/A/obj/C.cs" ('χ' * 120), ('x' * 121)
        & "$Repository/build/Find-LongLine.ps1" (Join-Path $TestDrive src) | Should -Be 'src/A/B.cs:2: 121 characters, over 120'
    }

    It 'names the task that installs a missing tool' {
        . "$Repository/build/TestTools.ps1"
        $TestTools.Absent = @{ Commands = @('no-such-program') }
        Get-SkipReason Absent | Should -BeLike '*Absent*InstallTestTools'
    }

    It 'removes its scratch folder, and restores the environment' {
        . "$Repository/build/Scratch.ps1"
        $environment = { Get-ChildItem Env: | Sort-Object Name | ForEach-Object { "$($_.Name)=$($_.Value)" } }
        $before = & $environment
        $scratch = Enter-Scratch
        try { $left = [IO.Path]::GetTempFileName() }
        finally { Exit-Scratch $scratch }
        Split-Path $left | Should -Be $scratch.Folder
        $scratch.Folder | Should -Not -Exist
        (Compare-Object $before (& $environment)).InputObject -replace '=.*' | Should -BeNullOrEmpty
    }
}
