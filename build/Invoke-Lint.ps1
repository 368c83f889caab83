# Checks scripts, analyzers, public API lists, reference pages, formatting and line lengths.
# Changes no checked-in file.
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/TestTools.ps1"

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
try { Invoke-CSharpier check }
catch { throw 'see the findings above, and run ./build.ps1 Format.' }

[string] $reason = Get-SkipReason black, pyflakes3
if ($reason) { Write-Warning "The check of the Python scripts was skipped, because $reason." }
else {
    [string[]] $python = (Get-ChildItem -LiteralPath "$Repository/tests" -Filter *.py -Recurse).FullName
    black --check --quiet --line-length 120 @python && pyflakes3 @python
    if ($LASTEXITCODE) { throw 'the Python scripts have the findings above, or need black --line-length 120.' }
}

[string[]] $long = & "$PSScriptRoot/Find-LongLine.ps1" (Join-Path $Repository 'src')
if ($long) { throw "wrap these lines by hand:`n$($long -join "`n")" }
Write-Host 'Lint found nothing.'
