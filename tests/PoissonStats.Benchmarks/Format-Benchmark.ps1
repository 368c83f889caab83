# The report's lines in Markdown. It refuses a time whose answer differs from the peer's.
param([Parameter(Mandatory)] [hashtable] $Results)

Set-StrictMode -Version Latest
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture

function Format-Number([double] $Value) { [double] $Value.ToString('G3') | ForEach-Object ToString '#,0.####' }

function Format-Row([string[]] $Cell) { "| $($Cell -join ' | ') |" }

function Format-Target([string] $Text, [bool] $Met) { $Met ? "${Text}: met" : "${Text}: **missed**" }

function Get-Own([string] $Name, [int] $Scale = 1) { $Results["x$Scale"].Own[$Name] }

function Get-Time([string] $Name, [int] $Scale = 1) { (Get-Own $Name $Scale).Milliseconds }

function Get-Rate([string] $Name, [int] $Scale) { 1000 * (Get-Own $Name $Scale).Answer / (Get-Time $Name $Scale) }

function Format-Race([string] $Work, [string] $Name, [string] $Peer, [string] $PeerName, [double] $Least = 0) {
    [string[]] $cells = foreach ($size in $Results.x1, $Results.x10) {
        [hashtable] $own, [hashtable] $other = $size.Own[$Name], $size.Peers[$Peer]
        if ([math]::Abs($own.Answer / $other.Answer - 1) -gt ($Peer -in 'Fit', 'Intervals' ? 1e-3 : 1e-6)) {
            throw "$Name gave $($own.Answer), but $PeerName gave $($other.Answer)."
        }
        Format-Number $own.Milliseconds
        Format-Number ($other.Milliseconds / $own.Milliseconds)
    }
    [string] $target = if ($Least) { Format-Target (Format-Number $Least) ($Results.x1.Peers[$Peer].Milliseconds -ge $Least * (Get-Time $Name)) }
    Format-Row $Work, "$PeerName, $(Format-Number $Results.x1.Peers[$Peer].Milliseconds) ms", $cells[0], $cells[1], $target, $cells[2], $cells[3]
}

function Format-Model([string] $Work, [string] $Name, [double] $Most) {
    [double] $ratio = (Get-Time $Name) / (Get-Time Wabs)
    Format-Row $Work, (Format-Number (Get-Time $Name)), "$(Format-Number $ratio) times that", (Format-Target "under $Most" ($ratio -le $Most))
}

# The value is worked out for $_ = 1 and 10. A target is for the first.
function Format-Both([string] $Work, [scriptblock] $Value, [double] $Least = 0, [double] $Under = 0) {
    [double] $plain, [double] $tenfold = 1, 10 | ForEach-Object $Value
    [string] $target = if ($Least) { Format-Target (Format-Number $Least) ($plain -ge $Least) }
    elseif ($Under) { Format-Target "under $Under" ($plain -lt $Under) }
    Format-Row $Work, (Format-Number $plain), $target, (Format-Number $tenfold)
}

[string] $processor = $IsLinux ? (Select-String '^model name\s*: (.*)' /proc/cpuinfo -List | ForEach-Object { $_.Matches[0].Groups[1].Value }) : $env:PROCESSOR_IDENTIFIER
[hashtable] $cold = $Results.Cold
''
"$([Environment]::ProcessorCount) cores of $processor$([Runtime.Intrinsics.Vector512]::IsHardwareAccelerated ? ' with AVX-512' : ''), $([Runtime.InteropServices.RuntimeInformation]::OSDescription);"
"PowerShell $($PSVersionTable.PSVersion), $($Results.x1.Peers.Versions). The spectrum is ``$($Results.Spectrum)``."
if ($null -ne $Results.Stolen) { "The host took $((100 * $Results.Stolen).ToString('0.#'))% of the cores' time for other machines, which slows work on two cores most." }
''
'| Work | Peer | ms | Times faster | Target | Tenfold: ms | Times faster |', '|---|---|--:|--:|---|--:|--:|'
Format-Race 'C over 1e6 bins, one thread' OneThread gammapy gammapy 3
Format-Race 'The same' OneThread numpy numpy
Format-Race 'The same on two threads' TwoThreads gammapy gammapy 5
Format-Race 'C and its moments given 2 parameters' Moments gammapy "gammapy's bare C"
Format-Race '`Get-CashStatistic` on those arrays' Verdict gammapy "gammapy's bare C" 0.5
Format-Race 'A 1e6-row CSV to a verdict' Table Table '`loadtxt` alone' 2
Format-Race 'The same in 40 groups, by a `Group` column' Grouped Table '`loadtxt` without it' 2
Format-Race 'The same with semicolons and decimal commas' Semicolons Table '`loadtxt` without them' 2
Format-Race 'Fold a power law and 2 derivatives' Fold Fold 'scipy, the model alone'
Format-Race 'Load and fit, response not cached' Fit Fit iminuit
Format-Race 'Load, fit and 1σ intervals' Intervals Intervals iminuit
Format-Race '100 simulations with refit' Simulations Simulations iminuit
Format-Race '100 draws piped into `Invoke-CountFit`' Pipeline Simulations iminuit
Format-Race 'A 30 × 30 profile of `wabs*powerlaw`' Profile Profile iminuit 30
Format-Race 'Load and fit 60,000 channels, 1e8 elements (then a tenth)' Calorimeter Calorimeter iminuit 10
''
'| Work | Measured | Target | Tenfold |', '|---|--:|---|--:|'
Format-Both 'That calorimeter fit in a new shell: ms' { (Get-Own Calorimeter $_).First }
Format-Both 'Its peak memory, with the shell, over that of the matrix' { (Get-Own Calorimeter $_) | ForEach-Object { $_.FirstMegabytes / $_.MatrixMegabytes } } -Under 2
Format-Both 'Audit of 10,000 tables of 1,000 bins: files a second' { Get-Rate Audit $_ } -Least 2000
Format-Both 'Its peak memory, with the shell: MB' { (Get-Own Audit $_).Megabytes } -Under 300
Format-Both 'Audit of 2,000 spectra with backgrounds, by the combined test: files a second' { Get-Rate Spectra $_ } -Least 500
Format-Both 'The same in a new shell' { 1000 * (Get-Own Spectra $_).Answer / (Get-Own Spectra $_).First }
Format-Both 'Its peak memory, with the shell: MB' { (Get-Own Spectra $_).Megabytes } -Under 300
Format-Both 'The same for 200 that each have their own response: files a second' { Get-Rate Responses $_ }
Format-Both 'Its time over that of reading them with `Import-CountData`' { (Get-Time Responses $_) / (Get-Time Imports $_) } -Under 2
Format-Both 'Its time over that of reading their bytes with `Get-FileHash`' { (Get-Time Responses $_) / (Get-Time Hashes $_) }
Format-Both 'Joint fit of 40 groups, 2 global parameters: ms' { Get-Time Joint $_ }
Format-Both 'The same with `-Confidence`: ms' { Get-Time JointIntervals $_ }
[double] $growth = (Get-Time JointIntervals 10) / (Get-Time JointIntervals)
Format-Row 'That of 400 groups over that of 40', (Format-Number $growth), (Format-Target 'under 15' ($growth -lt 15)), ''
Format-Both '`Measure-CountFit` of a W fit, with its refit: ms' { (Get-Time Combined $_) / 100 } -Under 1
Format-Both 'The same for two components, whose refit is a search: ms' { (Get-Time Channels $_) / 100 }
Format-Both 'Line scan of 6,000 bins: ms' { Get-Time Scan $_ }
Format-Both '1e5 rows of `Import-Csv` piped to a verdict, over `Import-Csv` alone' { (Get-Time Rows $_) / (Get-Time ImportCsv $_) } -Under 2
Format-Both 'The same piped to `Measure-Object`, which only counts' { (Get-Time Counted $_) / (Get-Time ImportCsv $_) }
''
"| In a new shell, beyond an empty one's $(Format-Number $cold.Shell) ms | ms | Target | Tenfold |", '|---|--:|---|--:|'
Format-Both 'Import, load, fit and verdict of the sample, installed' { $_ -eq 1 ? $cold.Fit : $cold.FitTenfold } -Under 250
Format-Row 'The same from the package', (Format-Number $cold.FitPackage), (Format-Target 'under 250' ($cold.FitPackage -lt 250)), ''
Format-Row 'The same from a clone, which is not precompiled', (Format-Number $cold.FitPortable), '', ''
Format-Both 'Import and a verdict on 1,000 rows, installed' { $_ -eq 1 ? $cold.Verdict : $cold.Tenfold } -Under 150
Format-Row 'The import alone', (Format-Number $cold.Import), '', ''
Format-Row 'The import of a module with nothing in it', (Format-Number $cold.EmptyModule), '', ''
''
'| Fit of the XMM pn spectrum, without starts | ms | Measured | Target |', '|---|--:|--:|---|'
Format-Row '`wabs*powerlaw`', (Format-Number (Get-Time Wabs)), '', ''
Format-Model '`tbabs*powerlaw`' Tbabs 1.2
Format-Model '`tbabs*(diskbb+nthcomp)`' Comptonised 30
[hashtable] $table = $Results.x1.Own.TableModel
Format-Row "``tbabs*atable``, $(Format-Number $table.Gigabytes) GB and 4 parameters, first fit of a new shell", (Format-Number $table.Milliseconds), "$(Format-Number $table.Megabytes) MB", (
    Format-Target 'under 300' ($table.Megabytes -lt 300))
''
