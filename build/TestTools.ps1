# Dot-sourced: the programs that some checks need beside the .NET SDK, with their Debian packages and services.
$TestTools = [ordered]@{
    Slurm     = @{
        Commands = 'slurmctld', 'slurmd', 'sbatch', 'munged'
        Packages = 'slurmctld', 'slurmd', 'slurm-client', 'munge'
        Services = 'slurmctld', 'slurmd', 'munge'
    }
    Chromium  = @{ Commands = @('chromium'); Packages = @('chromium'); Services = @() }
    black     = @{ Commands = @('black'); Packages = @('black'); Services = @() }
    pyflakes3 = @{ Commands = @('pyflakes3'); Packages = @('pyflakes3'); Services = @() }
}

function Test-Tool([string] $Name) {
    -not $TestTools[$Name].Commands.Where({ -not (Get-Command $_ -CommandType Application -ErrorAction Ignore) })
}

# Why a check that needs these tools cannot run; nothing if it can.
function Get-SkipReason([string[]] $Name) {
    [string[]] $missing = @($Name.Where({ -not (Test-Tool $_) }))
    if ($missing) { "it needs $($missing -join ' and '): run ./build.ps1 InstallTestTools" }
}
