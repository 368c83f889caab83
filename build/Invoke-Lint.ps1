# Checks scripts, analyzers, public API lists, reference pages and formatting. Changes no checked-in file.
. "$PSScriptRoot/Common.ps1"

Write-Host 'Parsing scripts ...'
[IO.FileInfo[]] $scripts = @(
    Get-ChildItem -LiteralPath $Repository -File
    Get-ChildItem -LiteralPath $PSScriptRoot, "$Repository/examples", "$Repository/module", "$Repository/tests" -File -Recurse
) | Where-Object { $_.Extension -in '.ps1', '.psm1', '.psd1' -and $_.FullName.Substring($Repository.Length) -notmatch '[\\/](bin|obj)[\\/]' }
[string[]] $faults = foreach ($script in $scripts) {
    [Management.Automation.Language.ParseError[]] $found = @()
    $null = [Management.Automation.Language.Parser]::ParseFile($script.FullName, [ref] $null, [ref] $found)
    $found | ForEach-Object { "$($script.FullName):$($_.Extent.StartLineNumber): $($_.Message)" }
}
if ($faults) { throw "scripts do not parse:`n$($faults -join "`n")" }

try { Build-Project $Solution '--property:Lint=true', '--no-incremental' }
catch { throw 'see the findings above. For RS0016 after adding to the API, run ./build.ps1 UpdateApi; RS0017 on a shipped symbol means that released API is gone.' }

Invoke-BuildScript Export-Help.ps1 -Pages Verify

Write-Host 'Checking the formatting ...'
Push-Location -LiteralPath $Repository
try { Invoke-Dotnet tool exec csharpier -- check src tests }
finally { Pop-Location }

. "$Repository/tests/Pester/SystemPackages.ps1"
if (Install-TestCommand -Command black, pyflakes3 -Package black, pyflakes3) {
    [string[]] $python = Convert-Path -LiteralPath @(Get-ChildItem -LiteralPath "$Repository/tests/PoissonStats.Benchmarks" -Filter *.py)
    black --check --quiet --line-length 120 @python && pyflakes3 @python
    if ($LASTEXITCODE) { throw "the benchmark's Python has the findings above, or needs black --line-length 120." }
}
else { Write-Warning "The benchmark's Python was not checked: black and pyflakes3 are not installed." }
Write-Host 'Lint found nothing.'
