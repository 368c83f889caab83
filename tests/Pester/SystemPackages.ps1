# Whether the commands are there, after installing their Debian packages where the tests run as root.
function Install-TestCommand([string[]] $Command, [string[]] $Package) {
    $missing = { $Command.Where({ -not (Get-Command $_ -ErrorAction Ignore) }) }
    if ((& $missing) -and $IsLinux -and (id -u) -eq '0' -and (Get-Command apt-get -ErrorAction Ignore)) {
        $null = apt-get update 2>&1
        $null = env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends @Package 2>&1
    }
    -not (& $missing)
}
