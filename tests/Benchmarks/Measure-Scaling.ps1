# Times whole cmdlets on simulated data, and prints the ratios that docs/performance.md quotes.
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
[string] $root = Split-Path (Split-Path $PSScriptRoot)
Import-Module "$root/PoissonStats.psd1"

# The quickest of the runs in three seconds, which leaves out compilation and other processes' share.
function Measure-Best([scriptblock] $Work) {
    [Diagnostics.Stopwatch] $total = [Diagnostics.Stopwatch]::StartNew()
    [double[]] $times = do { (Measure-Command $Work).TotalMilliseconds } while ($total.Elapsed.TotalSeconds -lt 3)
    [Linq.Enumerable]::Min($times)
}

function Compare-Time([string] $Name, [scriptblock] $Work, [scriptblock] $Unit) {
    [double] $own, [double] $other = (Measure-Best $Work), (Measure-Best $Unit)
    [pscustomobject]@{ Work = $Name; Milliseconds = [math]::Round($own, 1); Against = [math]::Round($other, 1); Ratio = [math]::Round($own / $other, 1) }
}

function New-Spectrum([int] $Bins, [int] $Repeat = 1) {
    [double[]] $model = 1..$Bins | ForEach-Object { 200 / (1 + 4 * $_ / $Bins) }
    New-CountData -Counts ([double[]]::new($Bins)) -Model $model -Low (1..$Bins) -High (2..($Bins + 1)) | Invoke-CountSimulation -Seed 1 -Repeat $Repeat
}

[string] $real = Join-Path $root '../shared/data/chandra/9774.pi'
$spectrum = Import-CountData ((Test-Path -LiteralPath $real) ? $real : "$root/module/samples/source.pha") -Range 0.5, 7 -NoBackground
$fit = $spectrum | Invoke-CountFit powerlaw
$short, $long, $groups = (New-Spectrum 6000), (New-Spectrum 60000), (New-Spectrum 100 -Repeat 400)
[hashtable] $joint = @{ Expression = 'cutoffpl'; Global = 'cutoffpl.Index', 'cutoffpl.Cutoff' }
[string] $scan = "Scan of $($fit.Name) ($($fit.Bins) bins)"
@(
    Compare-Time "$scan by upcrossings / its fit" { $fit | Find-SpectralLine -Method Upcrossing } { $spectrum | Invoke-CountFit powerlaw }
    Compare-Time "$scan, default / its fit" { $fit | Find-SpectralLine } { $spectrum | Invoke-CountFit powerlaw }
    Compare-Time 'Scan of 60,000 bins / 6,000' { $long | Find-SpectralLine -Width 2 -FreeParameters 2 } { $short | Find-SpectralLine -Width 2 -FreeParameters 2 }
    Compare-Time 'Joint fit of 400 groups / 40' { $groups | Invoke-CountFit @joint } { $groups[0..39] | Invoke-CountFit @joint }
) | Format-Table -AutoSize
