BeforeDiscovery { . "$PSScriptRoot/Setup.ps1" }
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/TestSlurm.ps1"
    $manifest = Join-Path $Repository 'PoissonStats.psd1'
    $shell = @([Environment]::ProcessPath; if ((Split-Path ([Environment]::ProcessPath) -LeafBase) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' }; '-NoProfile', '-File')

    # A name that would do harm if it ever reached a shell as text.
    $archive = [IO.Directory]::CreateDirectory((Join-Path $TestDrive 'it''s $(touch x); [a] %a')).FullName
    1..600 | ForEach-Object { [IO.File]::Copy("$Samples/good-fit.csv", "$archive/good$_.csv") }
    [IO.File]::Copy("$Samples/scattered-fit.csv", "$archive/bad.csv")
    [IO.File]::WriteAllText("$archive/broken.csv", "Counts,Model`n1,x`n")

    $rules = Join-Path $TestDrive 'it''s.psd1'
    Set-Content -LiteralPath $rules "@{ Rules = @{ Path = 'good1*'; FreeParameters = 2; Range = 1, 8 }, @{ FreeParameters = 2 } }"
    $byOptions = @{ FreeParameters = 2 }
    $byRules = @{ Rules = $rules }

    $script = Join-Path $TestDrive 'audit.ps1'
    Set-Content $script 'Import-Module $args[0]; $how = $args[3] ? @{ Rules = $args[3] } : @{ FreeParameters = 2 }',
        '$null = Invoke-FitAudit $args[1] @how -ThrottleLimit 1 -OutputDirectory $args[2]'
    function Get-Records($Folder) { Import-FitAudit $Folder -WarningAction Stop | Select-Object -ExcludeProperty JudgedAt, Change | ConvertTo-Json }
    $alone = Invoke-FitAudit $archive -FreeParameters 2 -OutputDirectory "$TestDrive/alone"
    $expected = Get-Records "$TestDrive/alone"
    $null = Invoke-FitAudit $archive @byRules -OutputDirectory "$TestDrive/ruled"
    $expectedByRules = Get-Records "$TestDrive/ruled"
}

Describe 'Invoke-FitAudit' {
    It 'flags the bad fit, records the broken file, and reuses the rest' {
        $alone.Files, $alone.Done, $alone.Failed, $alone.Flagged | Should -Be 602, 601, 1, 1
        ($alone | Import-FitAudit | Where-Object Flagged).Name | Should -Be 'bad'
        (Invoke-FitAudit $archive -FreeParameters 2 -OutputDirectory "$TestDrive/alone").Reused | Should -Be 601
    }

    It 'judges again when an option changes' {
        $run = { (Invoke-FitAudit "$archive/bad.csv" -OutputDirectory "$TestDrive/options" @args).Done }
        (& $run -Range 1, 5), (& $run -Range 1, 5), (& $run -Range 1, 6), (& $run -Range 1, 6 -SystematicFraction 0.1) | Should -Be 1, 0, 1, 1
    }

    It 'fits spectra, passes over their companions, and notices a changed response' {
        $spectra = New-Item -ItemType Directory "$TestDrive/spectra"
        Copy-Item "$Samples/source*" $spectra
        $run = { Invoke-FitAudit $spectra -Expression 'wabs*powerlaw' -Range 0.5, 7 -OutputDirectory "$TestDrive/fitted" }
        $first = & $run
        $first.Files, $first.Done, (& $run).Reused | Should -Be 1, 1, 1
        $direct = Import-CountData "$Samples/source.pha" -Range 0.5, 7 | Invoke-CountFit 'wabs*powerlaw' 3>$null | Get-CashStatistic 3>$null
        ($first | Import-FitAudit).Log10PValue | Should -Be $direct.Log10PValue
        [IO.File]::AppendAllText("$spectra/source.arf", "`0" * 2880)
        (& $run).Reused | Should -Be 0
    }

    It 'refuses a missing archive and a shard count without a shard' {
        { Invoke-FitAudit "$TestDrive/none" -OutputDirectory "$TestDrive/x" } | Should -Throw -ErrorId 'FileNotFound*'
        { Invoke-FitAudit $archive -OutputDirectory "$TestDrive/x" -ShardCount 3 } | Should -Throw '*-Shard or -Slurm*'
    }

    It 'ends with the same records after twenty kills, by <_>' -ForEach options, rules {
        $how, $whole = $_ -eq 'rules' ? ($byRules, $expectedByRules) : ($byOptions, $expected)
        $records = [IO.FileInfo] "$TestDrive/killed-$_/audit-0-of-1.jsonl"
        $random = [random]::new(1)
        foreach ($kill in 1..20) {
            $records.Refresh()
            $until = ($records.Exists ? $records.Length : 0) + $random.Next(1, 8000)
            $run = [Diagnostics.Process]::Start($shell[0], [string[]] ($shell[1..9] + $script, $manifest, $archive, $records.DirectoryName, "$($how.Rules)"))
            while (-not $run.WaitForExit(1) -and -not ($records.Refresh() -or ($records.Exists -and $records.Length -ge $until))) { }
            $run.Kill()
            $run.WaitForExit()
        }
        $null = Invoke-FitAudit $archive @how -OutputDirectory $records.DirectoryName
        Get-Records $records.DirectoryName | Should -BeExactly $whole
        @(Select-String -LiteralPath $records -Pattern Datasets).Count | Should -Be 602
    }

    It 'gives the records of one run in shards, by rules' {
        $parts = 0..2 | ForEach-Object { Invoke-FitAudit $archive @byRules -OutputDirectory "$TestDrive/shards" -Shard $_ -ShardCount 3 }
        $parts.Complete | Should -Not -Contain $true
        Get-Records "$TestDrive/shards" | Should -BeExactly $expectedByRules
    }

    It 'keeps a second run out where file locks do not work' {
        $records = New-Item -ItemType Directory "$TestDrive/unlocked"

        # As a run on another machine would, this keeps changing its signature and holds no lock.
        $other = [powershell]::Create().AddScript({
                param($File)
                foreach ($beat in 1..100) { [IO.File]::WriteAllText($File, "elsewhere 1 $beat`n"); Start-Sleep -Milliseconds 100 }
            }).AddArgument("$records/audit-0-of-1.jsonl.owner")
        $null = $other.BeginInvoke()
        while (-not (Test-Path "$records/*.owner")) { Start-Sleep -Milliseconds 20 }
        try { { Invoke-FitAudit $archive @byOptions -OutputDirectory $records } | Should -Throw -ErrorId 'AuditRunning*' }
        finally { $other.Stop() }
        "$records/audit-0-of-1.jsonl" | Should -Not -Exist
    }

    It 'writes nothing with -WhatIf, and tells what became of each file with -Verbose' {
        Invoke-FitAudit $archive @byOptions -OutputDirectory "$TestDrive/whatif" -WhatIf | Should -BeNullOrEmpty
        "$TestDrive/whatif" | Should -Not -Exist
        $told = Invoke-FitAudit -LiteralPath $archive -IncludePath 'b*' -ExcludePath '*ken*' @byOptions -OutputDirectory "$TestDrive/told" -Verbose 4>&1
        @($told.Message -like '*.csv: *') | Should -Be 'bad.csv: judged.'
    }

    It 'stops clearly on a full disk, and goes on from its records' {
        $disk = (New-Item -ItemType Directory "$TestDrive/disk").FullName
        if (-not $IsLinux -or -not $(unshare -rm mount -t tmpfs tmpfs $disk 2>$null; $?)) {
            Set-ItResult -Skipped -Because 'a small private disk cannot be mounted here'
        }
        $said = unshare -rm sh -c 'disk=$1 copy=$2; shift 2; mount -t tmpfs -o size=32k tmpfs "$disk"; "$@"; cp -r "$disk" "$copy"' sh $disk "$TestDrive/rescued" @shell $script $manifest $archive $disk 2>&1
        "$said" | Should -BeLike '*cannot be written*'
        (Invoke-FitAudit $archive -FreeParameters 2 -OutputDirectory "$TestDrive/rescued").Reused | Should -BeGreaterThan 20
        Get-Records "$TestDrive/rescued" | Should -BeExactly $expected
    }

    Context 'on Slurm' {
        BeforeAll {
            $noSlurm = Get-SlurmSkipReason
            $cluster = if (-not $noSlurm) { Start-TestSlurm }
        }
        AfterAll { if ($cluster) { Stop-TestSlurm $cluster } }

        It 'gives the records of one run' {
            if ($noSlurm) { Set-ItResult -Skipped -Because $noSlurm }
            $summary = Invoke-FitAudit $archive -FreeParameters 2 -Recurse -OutputDirectory "$archive/out `$HOME" -Slurm -ShardCount 3 -SlurmArgument '--time=5'
            $summary.Files, $summary.Flagged | Should -Be 602, 1
            Get-Records $summary.OutputDirectory | Should -BeExactly $expected
        }

        It 'gives the records of one run by rules, though sbatch is told to be quiet' {
            if ($noSlurm) { Set-ItResult -Skipped -Because $noSlurm }
            $summary = Invoke-FitAudit $archive @byRules -OutputDirectory "$TestDrive/quiet" -Slurm -ShardCount 2 -SlurmArgument '--quiet'
            $summary.Files, $summary.NewlyFlagged, $summary.Complete | Should -Be 602, 1, $true
            Get-Records $summary.OutputDirectory | Should -BeExactly $expectedByRules
        }

        It 'submits neither too many tasks nor another number of them' {
            if ($noSlurm) { Set-ItResult -Skipped -Because $noSlurm }
            { Invoke-FitAudit $archive -OutputDirectory "$TestDrive/many" -Slurm -ShardCount 1002 } | Should -Throw '*at most 1001*MaxArraySize*'
            { Invoke-FitAudit $archive -OutputDirectory "$TestDrive/alone" -Slurm -ShardCount 2 } | Should -Throw -ErrorId 'OtherShardCount*'
            "$TestDrive/many", "$TestDrive/alone/slurm-*" | Should -Not -Exist
        }

        It 'leaves nothing queued after Ctrl+C, which reaches sbatch too' {
            if ($noSlurm) { Set-ItResult -Skipped -Because $noSlurm }
            $held = Join-Path $TestDrive 'held.ps1'
            Set-Content $held 'Import-Module $args[0]; Invoke-FitAudit $args[1] -OutputDirectory $args[2] -Slurm -ShardCount 2 -SlurmArgument --hold'
            foreach ($try in 1..3) {
                $run = [Diagnostics.Process]::Start('setsid', [string[]] (@('env', '--default-signal=INT') + $shell + $held, $manifest, $archive, "$TestDrive/held"))
                while (-not (squeue --noheader) -and -not $run.HasExited) { Start-Sleep -Milliseconds 50 }
                $run.HasExited | Should -BeFalse
                sh -c "kill -INT -$($run.Id)"
                $run.WaitForExit(20000) | Should -BeTrue
                squeue --noheader | Should -BeNullOrEmpty
            }
        }

        It 'does not point to the empty log of a cancelled task' {
            if ($noSlurm) { Set-ItResult -Skipped -Because $noSlurm }
            $canceller = [Diagnostics.Process]::Start('sh', [string[]] ('-c', 'until [ -e "$0"/slurm-*/task-0.log ]; do sleep 0.02; done; scancel --full --signal=KILL --name=PoissonStats', "$TestDrive/cancelled"))
            try { $summary = Invoke-FitAudit $archive -OutputDirectory "$TestDrive/cancelled" -Slurm -ErrorVariable failures -ErrorAction SilentlyContinue }
            finally { $canceller.Kill() }
            "$failures" | Should -BeLike '*it was cancelled*sacct -j*'
            $summary.Complete | Should -BeFalse
        }

        It 'finds a table model from the location of the call' {
            if ($noSlurm) { Set-ItResult -Skipped -Because $noSlurm }
            $options = @{ Expression = 'tbabs*atable{plasma.mod}'; Range = 0.5, 7; Test = 'Combined'; OutputDirectory = "$TestDrive/table" }
            Push-Location $Samples
            try { (Invoke-FitAudit source.pha @options -Slurm).Done, (Invoke-FitAudit source.pha @options).Reused | Should -Be 1, 1 }
            finally { Pop-Location }
        }

        It 'reports a refused job and a failed task' {
            if ($noSlurm) { Set-ItResult -Skipped -Because $noSlurm }
            { Invoke-FitAudit $archive -OutputDirectory "$TestDrive/refused" -Slurm -SlurmArgument '--partition=none' } | Should -Throw -ErrorId 'SlurmRefused*'
            $null = New-Item -ItemType Directory "$TestDrive/blocked/audit-1-of-2.jsonl"
            $null = Invoke-FitAudit $archive -OutputDirectory "$TestDrive/blocked" -Slurm -ShardCount 2 -ErrorVariable failures -ErrorAction SilentlyContinue
            "$failures" | Should -BeLike 'Slurm task 1 of 2 did not finish*task-1.log*'
        }
    }
}

Describe 'The examples' {
    It 'the nightly job tells by its exit code' {
        $job = "$Repository/examples/Invoke-NightlyAudit.ps1"
        $codes = foreach ($filter in 'good1.csv', 'bad.csv', 'broken.csv') {
            $null = & $job $archive "$TestDrive/job-$filter" -Filter $filter -FreeParameters 2
            $LASTEXITCODE
        }
        $codes | Should -Be 0, 2, 3
    }

    It 'the nightly job takes rules, tells what changed, and raises one alarm for a missing file' {
        $folder = New-Item -ItemType Directory "$TestDrive/nights"
        Copy-Item "$Samples/good-fit.csv", "$Samples/scattered-fit.csv" $folder
        $night = { & "$Repository/examples/Invoke-NightlyAudit.ps1" $folder "$TestDrive/night" -Rules $rules -Report "$TestDrive/night.html" 3>$null | Out-String; $LASTEXITCODE }
        $first = & $night
        Remove-Item "$folder/scattered-fit.csv"
        $second, $third = (& $night), (& $night)
        $first[0] | Should -Match '2 new, 1 newly flagged'
        $second[0] | Should -Match '0 cleared, 0 newly failed, 1 gone missing'
        $first[1], $second[1], $third[1] | Should -Be 2, 3, 0
        Get-Content "$TestDrive/night.html" -Raw | Should -Match 'scattered-fit'
    }

    It 'the nightly job finds the module of its clone' {
        & $shell[0] $shell[1..9] "$Repository/examples/Invoke-NightlyAudit.ps1" -Archive $Samples -Filter good-fit.csv -OutputDirectory "$TestDrive/clone" -FreeParameters 2
        $LASTEXITCODE | Should -Be 0
    }

    It 'the Pester suite makes a test of each file' {
        $folder = New-Item -ItemType Directory "$TestDrive/suite"
        Copy-Item "$Samples/good-fit.csv" $folder
        Copy-Item "$Samples/scattered-fit.csv" (New-Item -ItemType Directory "$folder/deeper")
        $runner = Join-Path $TestDrive 'suite.ps1'
        Set-Content $runner 'Import-Module $args[0], $args[1]; (Invoke-Pester -Container (New-PesterContainer -Path $args[2] -Data @{ Folder = $args[3]; FreeParameters = 2 }) -PassThru -Output None).Tests.Result'
        & $shell[0] $shell[1..9] $runner $manifest (Get-Module Pester).Path "$Repository/examples/Archive.Tests.ps1" $folder.FullName | Should -Be 'Passed', 'Failed'
    }
}

Describe 'An audit of values with errors' {
    It 'judges their fit by chi-square' {
        # About a fitted mean of 10.5 these give 16 on 3 degrees of freedom, where scipy's chi2.sf is 0.001134.
        Set-Content "$TestDrive/values.csv" 'Counts,Error', '8.5,1', '12.5,1', '8.5,1', '12.5,1'
        $record = Invoke-FitAudit "$TestDrive/values.csv" -Expression constant -OutputDirectory "$TestDrive/values" | Import-FitAudit
        $record.FitStatistic | Should -Be Chi2
        [Math]::Round($record.PValue, 6) | Should -Be 0.001134
    }
}
