BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/SystemPackages.ps1"
    $name = '<img src=x onerror="document.title=1">&a_{b}'
}

Describe 'Export-FitPlot' {
    It 'draws <Kind>' -ForEach @(
        @{ Kind = 'a fit'; Text = 'Deviance residual'; Make = { Invoke-CountFit powerlaw "$Samples/good-fit.csv" } }
        @{ Kind = 'a joint fit'; Text = 'Stacked residuals'; Make = { Measure-SimultaneousFit "$Samples/joint-fit.csv" -GroupParameters 1 -GlobalParameters 1 } }
        @{ Kind = 'a scan, once'; Text = 'p = 0.05'; Make = { Find-SpectralLine "$Samples/good-fit.csv" -Width 0.1 -Direction Emission } }
        @{ Kind = 'a point source'; Text = 'Counts'; Make = { Find-PointSource "$Samples/field.csv" -ConeRadius 10 3>$null } }
    ) {
        [xml] $svg = Get-Content (& $Make | Export-FitPlot "$TestDrive/plot.svg") -Raw
        @($svg.GetElementsByTagName('text').InnerText -eq $Text).Count | Should -Be 1
    }

    It 'labels stacked residuals with their unit' {
        $joint = Import-CountData "$Samples/source.pha" -NoBackground | Invoke-CountFit 'wabs*powerlaw' | Measure-SimultaneousFit 3>$null
        ([xml] (Get-Content ($joint | Export-FitPlot "$TestDrive/stack.svg") -Raw)).GetElementsByTagName('text').InnerText | Should -Contain 'keV'
    }

    It 'keeps a name as text' {
        [xml] $svg = Get-Content (New-CountData -Counts 1, 2 -Name $name | Export-FitPlot "$TestDrive/name.svg") -Raw
        $svg.GetElementsByTagName('text').InnerText -replace "`u{200B}" | Should -Contain $name
    }

    It 'writes nothing for what it cannot draw' {
        Get-Date | Export-FitPlot "$TestDrive/none.svg" -ErrorVariable errors -ErrorAction SilentlyContinue
        $errors.Exception.ErrorId | Should -Be 'NothingToDraw', 'NoInput'
        "$TestDrive/none.svg" | Should -Not -Exist
    }
}

Describe 'Export-FitReport' {
    It 'shows 10,000 rows worst first, with names as text, and sorts them in a browser' {
        if (-not (Install-TestCommand chromium -Package chromium)) { Set-ItResult -Skipped -Because 'chromium is not installed' }
        $rows = 1..9999 | ForEach-Object { @{ Name = "fit$_"; CStat = $_; PValue = $_ / 10000 } }
        $page = $rows + @{ Name = $name; CStat = 0.5; PValue = 1e-9; Verdict = 'Rejected' } | Export-FitReport "$TestDrive/report.html"
        Add-Content $page @'
<script>onload = () => {
  const first = () => document.querySelector('td').textContent, seen = [document.title, first().length, document.querySelectorAll('tbody tr').length, document.images.length, document.images[0].naturalWidth];
  document.querySelectorAll('th')[1].click();
  document.querySelectorAll('th')[1].click();
  document.body.textContent = [...seen, first()].join('|');
};</script>
'@
        $asRoot = @(if ($IsLinux -and (id -u) -eq '0') { '--no-sandbox' })
        $dom = chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync @asRoot "--user-data-dir=$TestDrive/browser" --dump-dom "file://$page" 2>$null
        "$dom" | Should -BeLike "*PoissonStats report|$($name.Length)|10000|1|800|fit9999*"
    }
}
