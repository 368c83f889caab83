BeforeDiscovery {
    . "$PSScriptRoot/Setup.ps1"

    $pages = foreach ($file in Get-ChildItem -LiteralPath "$Repository/README.md", "$Repository/docs" -Filter *.md) {
        @{ Name = $file.Name; Path = $file.FullName; Text = Get-Content -LiteralPath $file.FullName -Raw }
    }
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # As GitHub makes them from the headings.
    function Get-Anchor([string] $Path) {
        (Get-Content -LiteralPath $Path) -match '^#+ ' -replace '^#+ |[^\w -]' -replace ' ', '-'
    }
}

Describe '<Name>' -ForEach $pages {
    It 'has no link that leads nowhere' {
        $broken = foreach ($link in [regex]::Matches($Text, '\]\(([^):#]*)(?:#([^)]+))?\)')) {
            $file, $anchor = $link.Groups[1, 2].Value
            $target = $file ? (Join-Path (Split-Path $Path) $file) : $Path
            if (-not (Test-Path -LiteralPath $target) -or ($anchor -and $anchor -notin (Get-Anchor $target))) { $link.Value }
        }
        $broken | Should -BeNullOrEmpty
    }

    It 'names no test that is gone' {
        $classes = (Get-ChildItem -LiteralPath "$Repository/tests/PoissonStats.Tests" -Filter *Tests.cs -Recurse).BaseName
        [regex]::Matches($Text, '(?<=`)\w+Tests(?=`)') | Where-Object Value -NotIn $classes | Should -BeNullOrEmpty
    }
}
