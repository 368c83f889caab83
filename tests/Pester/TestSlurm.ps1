# A one-node Slurm on loopback, with its own key, ports and state, for the tests of Invoke-FitAudit -Slurm.
. "$PSScriptRoot/../../build/TestTools.ps1"

function Get-SlurmSkipReason {
    if ($IsLinux -and [Environment]::IsPrivilegedProcess) { Get-SkipReason Slurm }
    else { 'it needs root on Linux, and the Slurm of ./build.ps1 InstallTestTools' }
}

function Start-TestSlurm {
    $folder = [IO.Directory]::CreateTempSubdirectory('slurm').FullName
    chmod 755 $folder
    $node = hostname -s
    $port = 20000 + $PID % 5000 * 2
    [IO.File]::WriteAllBytes("$folder/key", [Security.Cryptography.RandomNumberGenerator]::GetBytes(128))
    chmod 400 "$folder/key"
    $env:SLURM_CONF = "$folder/slurm.conf"
    Set-Content $env:SLURM_CONF @"
ClusterName=test
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$($port + 1)
SlurmUser=root
AuthInfo=socket=$folder/munge
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MailProg=/bin/true
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
NodeName=$node NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=$node Default=YES State=UP
"@
    $null = New-Item -ItemType Directory "$folder/state", "$folder/spool"
    munged --force "--socket=$folder/munge" "--key-file=$folder/key" "--pid-file=$folder/munged.pid" "--log-file=$folder/munged.log" "--seed-file=$folder/seed"
    slurmctld
    slurmd
    foreach ($attempt in 1..100) {
        if ((sinfo --noheader --format=%t 2>$null) -eq 'idle') { return $folder }
        Start-Sleep -Milliseconds 200
    }
    $log = Get-Content "$folder/*.log" -Tail 5
    Stop-TestSlurm $folder
    throw "Slurm did not start: $log"
}

function Stop-TestSlurm($Folder) {
    $daemons = Get-Content "$Folder/*.pid" | ForEach-Object { Get-Process -Id $_ -ErrorAction Ignore }
    $daemons | Stop-Process -ErrorAction Ignore

    # One that still ran could write into the folder as it is removed.
    $daemons | Wait-Process -Timeout 5 -ErrorAction Ignore
    Remove-Item $Folder -Recurse -Force -ErrorAction Ignore
    $env:SLURM_CONF = $null
}
