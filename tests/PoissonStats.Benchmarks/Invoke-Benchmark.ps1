# Makes the inputs, times peers, kernels and cmdlets on them at both sizes, and reports.
. "$PSScriptRoot/../../build/Common.ps1"
$env:POWERSHELL_TELEMETRY_OPTOUT = '1'

[string] $python = $env:PYTHON ?? ((Test-Path /usr/bin/python3) ? '/usr/bin/python3' : 'python3')
if (Get-Command $python -ErrorAction Ignore) { $null = & $python -c 'import astropy, gammapy, iminuit, scipy' 2>&1 }
if (-not (Get-Command $python -ErrorAction Ignore) -or $LASTEXITCODE) {
    throw "$python cannot load the peers. Install Debian's python3-gammapy and python3-iminuit, or set PYTHON to an interpreter that has them."
}

# The ticks of all cores, and those that the host of a virtual machine gave to others. Only Linux tells.
function Get-Tick {
    [double[]] $ticks = $IsLinux ? (-split (Get-Content /proc/stat -TotalCount 1))[1..8] : 0
    @{ All = [Linq.Enumerable]::Sum($ticks); Stolen = $ticks[-1] }
}

function Read-Result([string] $Name, [scriptblock] $Program) {
    Write-Host "  $Name"
    [string[]] $output = & $Program
    if ($LASTEXITCODE) { throw "$Name ended with exit code ${LASTEXITCODE}: $($output | Select-Object -Last 5)" }
    $output[-1] | ConvertFrom-Json -AsHashtable
}

[string] $work = Join-Path $Repository 'artifacts/benchmark'
[string] $observed = Join-Path $Repository '../shared/data/chandra/obs1.pi'
[string] $spectrum = (Test-Path -LiteralPath $observed) ? $observed : "$Repository/module/samples/source.pha"
if (Test-Path -LiteralPath $work) { Remove-Item -LiteralPath $work -Recurse -Force }
Write-Host 'Writing 4 GB of inputs. The whole run takes about half an hour, and needs an idle machine.'
& $python "$PSScriptRoot/inputs.py" "$work/inputs" $spectrum
if ($LASTEXITCODE) { throw 'the inputs could not be written.' }

[string[]] $workloads = @(
    'Verdict', 'Table', 'Grouped', 'Semicolons', 'ImportCsv', 'Counted', 'Rows'
    'Fit', 'Intervals', 'Simulations', 'Pipeline', 'Profile', 'Calorimeter'
    'Audit', 'Spectra', 'Responses', 'Imports', 'Hashes'
    'Scan', 'Joint', 'JointIntervals', 'Combined', 'Channels'
)
[hashtable] $start = Get-Tick
[hashtable] $results = @{ Spectrum = Split-Path $spectrum -Leaf }
foreach ($scale in 1, 10) {
    Write-Host "Size x$scale"
    [string] $folder = "$work/inputs/x$scale"
    [hashtable] $peers = Read-Result peers { & $python "$PSScriptRoot/peers.py" $folder }
    [hashtable] $own = Read-Result kernels {
        dotnet run --configuration Release --no-build --project $PSScriptRoot -- $folder > "$work/kernels-x$scale.log"
        Get-Content -LiteralPath "$folder/kernels.json"
    }
    foreach ($workload in $workloads) {
        $own[$workload] = Read-Result $workload { & "$Repository/build/Invoke-FreshShell.ps1" -File "$PSScriptRoot/Measure-Workload.ps1" $workload "$work/inputs" $scale }
    }
    $results["x$scale"] = @{ Peers = $peers; Own = $own }
}

Write-Host 'Models'
& $python "$PSScriptRoot/table_model.py" "$work/inputs/x1/large.mod"
if ($LASTEXITCODE) { throw 'the table model could not be written.' }
foreach ($workload in 'Wabs', 'Tbabs', 'Comptonised', 'TableModel') {
    $results.x1.Own[$workload] = Read-Result $workload { & "$Repository/build/Invoke-FreshShell.ps1" -File "$PSScriptRoot/Measure-Workload.ps1" $workload "$work/inputs" }
}

Write-Host 'Cold starts'
$null = & "$Repository/build/Install-Module.ps1" "$work/modules"
$results.Cold = & "$PSScriptRoot/Measure-ColdStart.ps1" "$work/inputs" "$work/modules/PoissonStats"
[hashtable] $end = Get-Tick
$results.Stolen = $IsLinux ? ($end.Stolen - $start.Stolen) / ($end.All - $start.All) : $null
Write-TextFile "$work/results.json" ($results | ConvertTo-Json -Depth 4)
Remove-Item -LiteralPath "$work/inputs", "$work/modules" -Recurse -Force

[string[]] $report = & "$PSScriptRoot/Format-Benchmark.ps1" $results
$report

# The page's targets are those for the observed spectrum.
if ($spectrum -eq $observed) {
    [string] $page = Join-Path $Repository 'docs/performance.md'
    [string[]] $parts = [IO.File]::ReadAllText($page).TrimEnd() -split '(?m)^(<!-- .* -->)$'
    Write-TextFile $page (@($parts[0] + $parts[1]) + $report + ($parts[3] + $parts[4]))
}
