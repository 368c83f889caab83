# Writes the simulated tables and the image of module/samples. The seeds are fixed, so every run gives the same files.
. "$PSScriptRoot/Common.ps1"
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture

# Counts the arrivals of a unit-rate process before the mean: exact, and quick enough for these means.
function Get-PoissonDraw([Random] $Random, [double] $Mean) {
    [int] $count = -1
    for ([double] $time = 0; $time -le $Mean; $time -= [Math]::Log(1 - $Random.NextDouble())) { $count++ }
    $count
}

# Box and Muller (1958).
function Get-NormalDraw([Random] $Random) {
    [Math]::Sqrt(-2 * [Math]::Log(1 - $Random.NextDouble())) * [Math]::Cos(2 * [Math]::PI * $Random.NextDouble())
}

# A power law of photon index 1.8 in logarithmic bins from 0.5 to 8 keV, where a bin holds a share that goes as E^-0.8.
function New-Spectrum([Random] $Random, [int] $Bins, [double] $CountsAt1keV, [double] $Scatter, [double] $Line, [string] $Group) {
    foreach ($bin in 0..($Bins - 1)) {
        [double] $low = 0.5 * [Math]::Pow(16, $bin / $Bins)
        [double] $high = 0.5 * [Math]::Pow(16, ($bin + 1) / $Bins)
        [double] $energy = [Math]::Sqrt($low * $high)
        [double] $mean = $CountsAt1keV * [Math]::Pow($energy, -0.8) * (1 + $Scatter * (Get-NormalDraw $Random))
        $mean *= 1 + $Line * [Math]::Exp(-0.5 * [Math]::Pow(($energy - 2) / 0.15, 2))
        [pscustomobject]@{ Group = $Group; Low = $low; High = $high; Energy = $energy; Counts = Get-PoissonDraw $Random $mean; Model = 0.0 }
    }
}

# Maximum likelihood for one slope and a normalisation per group. At the maximum each group's model sums to its counts,
# and the sum of (counts - model) ln E, which falls as the slope rises, is zero.
function Set-FittedModel([object[]] $Rows) {
    [object[]] $groups = $Rows | Group-Object Group
    [double] $below, [double] $above = -5, 5
    while ($above - $below -gt 1e-12) {
        [double] $slope = ($below + $above) / 2
        [double] $score = 0
        foreach ($group in $groups) {
            [double] $counts, [double] $shape = 0, 0
            foreach ($row in $group.Group) { $counts += $row.Counts; $shape += [Math]::Pow($row.Energy, $slope) }
            foreach ($row in $group.Group) {
                $row.Model = $counts / $shape * [Math]::Pow($row.Energy, $slope)
                $score += ($row.Counts - $row.Model) * [Math]::Log($row.Energy)
            }
        }
        if ($score -gt 0) { $below = $slope } else { $above = $slope }
    }
}

function Write-Sample([string] $Name, [string] $Truth, [string] $Fit, [object[]] $Rows) {
    Set-FittedModel $Rows
    [bool] $grouped = $Rows[0].Group -ne ''
    Write-TextFile (Join-Path $Repository "module/samples/$Name") @(
        "# Simulated, not observed: $Truth"
        "# Model is the maximum-likelihood power law ($Fit). Low and High are in keV."
        "$(if ($grouped) { 'Group,' })Low,High,Counts,Model"
        foreach ($row in $Rows) {
            "$(if ($grouped) { "$($row.Group)," })" + ('{0:F5},{1:F5},{2},{3:G9}' -f $row.Low, $row.High, $row.Counts, $row.Model)
        }
    )
}

Write-Sample good-fit.csv 'a power law.' '2 free parameters' (New-Spectrum ([Random]::new(1)) -Bins 200 -CountsAt1keV 60)
Write-Sample scattered-fit.csv 'a power law with 5% scatter in every bin.' '2 free parameters' (
    New-Spectrum ([Random]::new(2)) -Bins 200 -CountsAt1keV 1500 -Scatter 0.05)
Write-Sample faint-fit.csv 'a faint power law.' '2 free parameters' (New-Spectrum ([Random]::new(3)) -Bins 300 -CountsAt1keV 0.6)

[Random] $random = [Random]::new(4)
Write-Sample joint-fit.csv 'six observations of a power law. Only obs4 has a line at 2 keV.' '1 parameter per group and 1 global' @(
    foreach ($number in 1..6) {
        New-Spectrum $random -Bins 60 -CountsAt1keV (60 + 20 * $number) -Line ($number -eq 4 ? 0.6 : 0) -Group "obs$number"
    }
)

# The scene of Mighell (2000, section 4).
$random = [Random]::new(5)
Write-TextFile (Join-Path $Repository 'module/samples/field.csv') @(
    '# Simulated, not observed: 0.06 counts per pixel, and 40 in a cone of radius 10 at X = 33, Y = 26. The first row is Y = 1.'
    foreach ($y in 1..50) {
        $(foreach ($x in 1..60) {
            [double] $height = [Math]::Max(0.0, 1 - [double]::Hypot($x - 33, $y - 26) / 10)
            Get-PoissonDraw $random (0.06 + 40 * 3 / (100 * [Math]::PI) * $height)
        }) -join ','
    }
)
