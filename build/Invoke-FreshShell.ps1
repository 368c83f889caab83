# Starts the running PowerShell again with the given arguments. As a .NET tool it is a DLL run by dotnet, not a pwsh on PATH.
Set-StrictMode -Version Latest

[string] $executable = [Environment]::ProcessPath
if ((Split-Path $executable -LeafBase) -eq 'dotnet') {
    & $executable (Join-Path $PSHOME 'pwsh.dll') -NoProfile -NonInteractive @args
}
else {
    & $executable -NoProfile -NonInteractive @args
}
exit $LASTEXITCODE
