BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$Repository/build/TestTools.ps1"
    $name = '<img src=x onerror="document.title=1">&a_{b}'
}

Describe 'Export-FitReport' {
    It 'shows 10,000 rows worst first, with names as text, and sorts them in a browser' {
        $noBrowser = Get-SkipReason Chromium
        if ($noBrowser) { Set-ItResult -Skipped -Because $noBrowser }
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

        # Whatever its data folder, Chromium keeps crash reports and certificates in the home folder.
        $before = $env:HOME, $env:XDG_CONFIG_HOME, $env:XDG_CACHE_HOME
        try {
            $env:HOME = $env:XDG_CONFIG_HOME = $env:XDG_CACHE_HOME = $TestDrive
            $dom = chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking `
                --disable-component-update --disable-sync @asRoot "--user-data-dir=$TestDrive/browser" `
                --dump-dom "file://$page" 2>$null
        }
        finally { $env:HOME, $env:XDG_CONFIG_HOME, $env:XDG_CACHE_HOME = $before }
        "$dom" | Should -BeLike "*PoissonStats report|$($name.Length)|10000|1|800|fit9999*"
    }

    It 'judges a fit, and shows the p-value of scipy' {
        # 16 on 3 degrees of freedom, where chi2.sf is 0.00113
        $fit = New-CountData 8.5, 12.5, 8.5, 12.5 -Error 1, 1, 1, 1 | Invoke-CountFit constant
        Get-Content (Export-FitReport "$TestDrive/fit.html" -InputObject $fit) -Raw | Should -BeLike '*1 flagged*>0.00113<*'
    }

    It 'puts the worst of piped rows first' {
        $page = 'Name,PValue', 'fine,0.5', 'worst,0.001', 'poor,0.04' | ConvertFrom-Csv | Export-FitReport "$TestDrive/rows.html"
        Get-Content $page -Raw | Should -BeLike '*>worst<*>poor<*>fine<*'
    }

    It 'writes nothing for <Id>' -ForEach @(
        @{ Id = 'UnknownInput'; Row = @{ Name = 'a' } }
        @{ Id = 'NotAProbability'; Row = @{ Name = 'a'; PValue = 5 } }
    ) {
        { $Row | Export-FitReport "$TestDrive/none.html" -ErrorAction Stop } | Should -Throw -ErrorId "$Id,*"
        "$TestDrive/none.html" | Should -Not -Exist
    }
}
