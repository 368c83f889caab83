# Dot-sourced by build.ps1. The programs that a task starts leave files in the temporary and home folders: MSBuild its
# work folders, a killed PowerShell its pipes, PSResourceGet a list of repositories, the formatters their caches.
# They are sent to one folder, which is removed when the task ends.

function Enter-Scratch {
    # Not in the clone, whose path may be too long for a socket.
    [string] $folder = [IO.Directory]::CreateTempSubdirectory('build').FullName
    [hashtable] $wanted = @{
        TMPDIR                  = $folder
        TMP                     = $folder
        TEMP                    = $folder
        XDG_CACHE_HOME          = $folder
        XDG_DATA_HOME           = $folder
        BLACK_CACHE_DIR         = $folder

        # A build server would outlive the task, and the folder.
        MSBUILDDISABLENODEREUSE = '1'
        UseSharedCompilation    = 'false'
    }

    # NuGet's downloads and locks belong to the package cache, which other builds share.
    if (-not $IsWindows) {
        [string] $data = $env:XDG_DATA_HOME ?? "$HOME/.local/share"
        $wanted.NUGET_HTTP_CACHE_PATH = $env:NUGET_HTTP_CACHE_PATH ?? "$data/NuGet/http-cache"
    }
    [string] $locks = $IsLinux ? "NuGetScratch$([Environment]::UserName)" : 'NuGetScratch'
    $wanted.NUGET_SCRATCH = $env:NUGET_SCRATCH ?? (Join-Path ([IO.Path]::GetTempPath()) $locks)

    [hashtable] $before = @{}
    foreach ($name in $wanted.Keys) {
        $before[$name] = [Environment]::GetEnvironmentVariable($name)
        Set-Item "Env:$name" $wanted[$name]
    }
    @{ Folder = $folder; Before = $before }
}

function Exit-Scratch([hashtable] $Scratch) {
    foreach ($name in $Scratch.Before.Keys) { Set-Item "Env:$name" $Scratch.Before[$name] }
    try { [IO.Directory]::Delete($Scratch.Folder, $true) }
    catch { Write-Warning "$($Scratch.Folder) could not be removed: $_" }
}
