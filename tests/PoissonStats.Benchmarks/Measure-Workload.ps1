# Times one workload of whole cmdlets on one size of the inputs, in a process of its own. Prints JSON.
param([Parameter(Mandatory)] [string] $Workload, [Parameter(Mandatory)] [string] $Inputs, [int] $Scale = 1, [double] $Seconds = 2)

. "$PSScriptRoot/../../build/Common.ps1"
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module $Manifest
Set-Location -LiteralPath "$Inputs/x$Scale"

function Get-Peak { (Get-Process -Id $PID).PeakWorkingSet64 / 1e6 }

# The median of at least three runs, or of those that fill twelve seconds, once the runtime has all but stopped recompiling.
# $Before is not timed.
function Measure-Median([scriptblock] $Work, [scriptblock] $Before = {}) {
    [Diagnostics.Stopwatch] $all = [Diagnostics.Stopwatch]::StartNew()
    [double] $first, [double] $firstPeak = 0, 0
    do {
        [long] $compiled = [Runtime.JitInfo]::GetCompiledMethodCount($false)
        [Collections.Generic.List[double]] $times = @()
        [double] $end = $all.Elapsed.TotalSeconds + $Seconds
        while ($all.Elapsed.TotalSeconds -lt $end + ($times.Count -lt 3 ? 10 : 0)) {
            & $Before
            [Diagnostics.Stopwatch] $one = [Diagnostics.Stopwatch]::StartNew()
            [double] $answer = & $Work
            $times.Add($one.Elapsed.TotalMilliseconds)
            if (-not $first) { $first, $firstPeak = $times[0], (Get-Peak) }
        }
    } while ([Runtime.JitInfo]::GetCompiledMethodCount($false) -gt $compiled + 200 -and $all.Elapsed.TotalSeconds -lt ($Scale -eq 1 ? 30 : 10))
    $times.Sort()
    @{ Milliseconds = $times[($times.Count - 1) -shr 1]; Answer = $answer; First = $first; FirstMegabytes = $firstPeak; Megabytes = Get-Peak }
}

function Read-Array([string] $Name) {
    [byte[]] $bytes = [IO.File]::ReadAllBytes("$PWD/$Name.f64")
    [double[]] $values = [double[]]::new($bytes.Length / 8)
    [Buffer]::BlockCopy($bytes, 0, $values, 0, $bytes.Length)
    , $values
}

function New-Spectrum([int] $Bins, [int] $Repeat = 1) {
    [double[]] $model = 1..$Bins | ForEach-Object { 200 / (1 + 4 * $_ / $Bins) }
    New-CountData -Counts ([double[]]::new($Bins)) -Model $model -Low (1..$Bins) -High (2..($Bins + 1)) | Invoke-CountSimulation -Seed 1 -Repeat $Repeat
}

# The time for 100 fits by W of draws from the truth, each of which the test must first refit.
function Measure-CombinedTest([object] $Truth, [string] $Expression) {
    [object[]] $fits = $Truth | Invoke-CountSimulation -Repeat 100 -Seed 1 | Invoke-CountFit $Expression
    Measure-Median { @($fits | Measure-CountFit).Count }
}

function Measure-Audit([hashtable] $Options) {
    Measure-Median -Before { if (Test-Path records) { Remove-Item records -Recurse } } {
        [object] $summary = Invoke-FitAudit @Options -OutputDirectory records
        if ($summary.Failed) { throw "$($summary.Failed) files failed." }
        $summary.Done
    }
}

# A response is cached by its path, size and time.
function Reset-Response([string] $Path) { [IO.File]::SetLastWriteTimeUtc($Path, [datetime]::UtcNow) }

[string] $response = Convert-Path *.rmf
[scriptblock] $uncache = { Reset-Response $response }
[hashtable] $powerLaw = @{ Expression = 'powerlaw'; FitStatistic = 'CStat' }
[object] $fit = if ($Workload -in 'Simulations', 'Pipeline') { Import-CountData ../x1/spectrum.pi -Range 0.5, 7 -NoBackground | Invoke-CountFit @powerLaw }

[string] $bright = "$Repository/../shared/data/xmm/PN_spectrum_grp20.fits"
if (-not (Test-Path -LiteralPath $bright)) { $bright = "$Repository/module/samples/source.pha" }

[hashtable] $result = switch ($Workload) {
    'Verdict' {
        [double[]] $counts = Read-Array counts
        [double[]] $model = Read-Array model
        Measure-Median { (Get-CashStatistic -Counts $counts -Model $model -FreeParameters 2).CStat }
    }
    'Fit' { Measure-Median -Before $uncache { (Import-CountData spectrum.pi -Range 0.5, 7 | Invoke-CountFit @powerLaw).Statistic } }
    'Intervals' { Measure-Median -Before $uncache { (Import-CountData spectrum.pi -Range 0.5, 7 | Invoke-CountFit @powerLaw -Confidence 0.682689492).Parameters[1].Upper } }
    'Simulations' { Measure-Median { ($fit | Get-CashStatistic -Simulations (100 * $Scale)).Simulations } }
    'Pipeline' { Measure-Median { ($fit | Invoke-CountSimulation -Repeat (100 * $Scale) -Seed 1 | Invoke-CountFit @powerLaw).Count } }
    'Table' { Measure-Median { (Get-CashStatistic table.csv -FreeParameters 2).TotalCounts } }
    'Grouped' { Measure-Median { (Get-CashStatistic grouped.csv -FreeParameters 2 | Measure-Object TotalCounts -Sum).Sum } }
    'Semicolons' { Measure-Median { (Get-CashStatistic semicolons.csv -FreeParameters 2).TotalCounts } }
    'Profile' {
        [object] $absorbed = Import-CountData ../x1/spectrum.pi -Range 0.5, 7 -NoBackground | Invoke-CountFit 'wabs*powerlaw'
        [hashtable] $grid = @{ Parameter = 'wabs.NH', 'powerlaw.Index'; Range = 0, 0.22, 0.7, 2.5; Steps = [int] (30 * [math]::Sqrt($Scale)) }
        Measure-Median { [Linq.Enumerable]::Average([double[]] ($absorbed | Get-FitProfile @grid).Statistic) }
    }
    'Calorimeter' {
        [string] $matrix = Convert-Path calorimeter/*.rmf
        [hashtable] $times = Measure-Median -Before { Reset-Response $matrix } { (Import-CountData calorimeter/spectrum.pi | Invoke-CountFit @powerLaw).Statistic }
        $times + @{ MatrixMegabytes = (Get-Item -LiteralPath $matrix).Length / 1e6 }
    }
    'ImportCsv' { Measure-Median { Import-Csv rows.csv > $null; 0 } }
    'Counted' { Measure-Median { (Import-Csv rows.csv | Measure-Object).Count } }
    'Rows' { Measure-Median { (Import-Csv rows.csv | Get-CashStatistic -FreeParameters 2).Bins } }
    'Audit' { Measure-Audit @{ Path = 'archive'; FreeParameters = 2 } }
    { $_ -in 'Spectra', 'Responses' } {
        Measure-Audit @{ Path = $_.ToLowerInvariant(); Recurse = $true; Expression = 'wabs*powerlaw'; Range = 0.5, 7; Test = 'Combined' }
    }
    'Imports' { Measure-Median { (Import-CountData responses/*/source.pi -Range 0.5, 7 | Measure-Object).Count } }
    'Hashes' { Measure-Median { (Get-FileHash responses/*/* | Measure-Object).Count } }
    'Combined' {
        [object] $observed = Import-CountData spectrum.pi -Range 0.5, 7
        Measure-CombinedTest ($observed | Invoke-CountFit powerlaw -Freeze @{ 'powerlaw.Norm' = 2e-5; 'powerlaw.Index' = 1.8 }) 'wabs*powerlaw'
    }
    'Channels' {
        [int] $bins = 450 * $Scale
        [object] $table = New-Spectrum $bins | Select-Object Counts, Model, Low, High
        Measure-CombinedTest ($table | Add-Member @{ BackgroundCounts = @(5) * $bins; BackgroundScale = @(0.2) * $bins } -PassThru) 'exponential+constant'
    }
    'Scan' {
        [object] $spectrum = New-Spectrum (6000 * $Scale)
        Measure-Median { @($spectrum | Find-SpectralLine -Width 2 -FreeParameters 2).Count }
    }
    { $_ -in 'Wabs', 'Tbabs', 'Comptonised' } {
        [object] $spectrum = Import-CountData $bright -Range 0.5, 10
        [string] $expression = @{ Wabs = 'wabs*powerlaw'; Tbabs = 'tbabs*powerlaw'; Comptonised = 'tbabs*(diskbb+nthcomp)' }[$_]
        Measure-Median { ($spectrum | Invoke-CountFit $expression).Statistic }
    }
    'TableModel' {
        [object] $spectrum = Import-CountData $bright -Range 0.5, 10
        [double] $first = (Measure-Command { $spectrum | Invoke-CountFit 'tbabs*atable{large.mod}' }).TotalMilliseconds
        @{ Milliseconds = $first; Megabytes = Get-Peak; Gigabytes = (Get-Item large.mod).Length / 1e9 }
    }
    { $_ -in 'Joint', 'JointIntervals' } {
        [object[]] $groups = New-Spectrum 100 -Repeat (40 * $Scale)
        [hashtable] $intervals = $_ -eq 'Joint' ? @{} : @{ Confidence = 0.9 }
        Measure-Median { ($groups | Invoke-CountFit cutoffpl -Global cutoffpl.Index, cutoffpl.Cutoff @intervals).Statistic }
    }
}
$result | ConvertTo-Json -Compress
