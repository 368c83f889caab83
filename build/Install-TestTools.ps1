# Installs the missing tools of TestTools.ps1 as root on Debian. Elsewhere it only names them.
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/TestTools.ps1"

function Test-DebianPackage([string] $Name) {
    [string] $status = dpkg-query --show '--showformat=${db:Status-Status}' $Name 2>$null
    $status -and $status -notin 'not-installed', 'config-files'
}

# Debian starts and enables a service as it installs it, but the tests start their own on loopback. A service that
# was installed before is left as it is.
function Install-DebianPackage([string[]] $Package, [string[]] $Service) {
    [string[]] $added = @($Service.Where({ -not (Test-DebianPackage $_) }))
    [string] $policy = '/usr/sbin/policy-rc.d'
    [bool] $ownPolicy = $added -and -not (Test-Path -LiteralPath $policy)
    try {
        if ($ownPolicy) {
            [string] $names = $added.ForEach({ $_, "$_.service" }) -join '|'
            Write-TextFile $policy '#!/bin/sh', "for word; do case `$word in $names) exit 101 ;; esac; done"
            chmod 755 $policy
        }
        [string[]] $log = env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends `
            --no-upgrade --no-remove -o DPkg::Lock::Timeout=300 @Package 2>&1
        if ($LASTEXITCODE) { $log | Select-Object -Last 10 | Write-Host }
    }
    finally {
        if ($ownPolicy) { Remove-Item -LiteralPath $policy }
        foreach ($name in $added.Where({ Test-DebianPackage $_ })) {
            # The machine's own policy may have let it start.
            if (-not $ownPolicy) { $null = invoke-rc.d $name stop 2>&1 }
            [string[]] $log = update-rc.d $name disable 2>&1
            if ($LASTEXITCODE) { throw "the service $name could not be disabled: $log" }
        }
    }
}

[string[]] $missing = @($TestTools.Keys.Where({ -not (Test-Tool $_) }))
if (-not $missing) { return 'Every test tool is installed.' }

if (-not ($IsLinux -and [Environment]::IsPrivilegedProcess -and (Get-Command apt-get -ErrorAction Ignore))) {
    "Missing: $($missing -join ', '). The checks that need them will be skipped."
    "Installing needs root and apt-get. Debian's packages: $($missing.ForEach({ $TestTools[$_].Packages }))."
    return
}

[string[]] $log = apt-get update 2>&1
if ($LASTEXITCODE) { Write-Warning "apt-get update failed: $($log | Select-Object -Last 1)" }

# One at a time, so that a package which this system lacks does not hold back the others.
foreach ($tool in $missing) {
    Write-Host "Installing $tool ..."
    Install-DebianPackage $TestTools[$tool].Packages $TestTools[$tool].Services
}

[string[]] $failed = @($missing.Where({ -not (Test-Tool $_) }))
if ($failed) { throw "$($failed -join ', ') could not be installed." }
'Every test tool is installed.'
