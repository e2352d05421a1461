# Compares the native snab with just, mise, make, find and turbo, and prints the tables of docs/internals/performance.md. Linux only.
param(
    [Parameter(Mandatory)] [string] $Snab,
    # Measures only the work whose name matches.
    [string] $Only = ''
)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/Workloads.ps1"
. "$PSScriptRoot/Measure.ps1"

foreach ($tool in 'hyperfine', 'make', 'npm', 'git', '/usr/bin/time') {
    if (-not (Get-Command $tool -ErrorAction Ignore)) { throw "The benchmarks need $tool." }
}
$work = Join-Path ([IO.Path]::GetTempPath()) "snab-bench-$PID"
try {
    npm install --silent --prefix "$work/tools" rust-just-linux-x64 '@jdxcode/mise-linux-x64'
    $just = "$work/tools/node_modules/rust-just-linux-x64/bin/just"
    $mise = "$work/tools/node_modules/@jdxcode/mise-linux-x64/bin/mise"
    chmod +x $just $mise
    $env:MISE_OFFLINE = $env:MISE_QUIET = 1
    $env:MISE_TRUSTED_CONFIG_PATHS = $work
    $env:MISE_DATA_DIR = $env:MISE_STATE_DIR = $env:MISE_CONFIG_DIR = "$work/mise"
    $env:XDG_CACHE_HOME = "$work/cache"

    foreach ($count in 10, 1000) {
        Write-Tasks "$work/plain$count" $count '/bin/echo hi'
        Write-TemplateTasks "$work/flag$count" $count '/bin/echo {0}'
    }
    Write-Tasks "$work/plain10000" 10000 '/bin/echo hi'
    Write-Tasks "$work/pipe10" 10 'echo hi | cat'
    Write-TemplateTasks "$work/flagpipe10" 10 'echo {0} | cat'
    Write-ManyCommands "$work/many"
    Write-Project "$work/project"

    function Get-Formats([string] $Name, [string] $Words, [string] $Prepare) {
        [ordered]@{
            '' = New-Subject "$work/$Name/snab" "$Snab $Words" ($Prepare -f '.snab.yml')
            ', Taskfile' = New-Subject "$work/$Name/task" "$Snab $Words" ($Prepare -f 'Taskfile.yml')
        }
    }
    function Get-Dialects([string] $Name, [string] $Words) {
        [ordered]@{
            ', flag in Go syntax' = New-Subject "$work/$Name/go" "$Snab $Words"
            ', flag in Scriban' = New-Subject "$work/$Name/scriban" "$Snab $Words"
        }
    }
    function Get-Just([string] $Name, [string] $Words) { New-Subject "$work/$Name/just" "$just $Words" }

    "$(& $just --version), mise $(((& $mise --version) -split ' ')[0]), $((make --version)[0]), $(hyperfine --version), $([Environment]::ProcessorCount) cores`n"
    '| Work | snab, ms | Peer | Peer, ms | Ratio | Goal |'
    '|---|--:|---|--:|--:|---|'
    $bash = 'just --shell bash'
    Compare-Subjects 'One task of 10' just (Get-Just plain10 t5) 0.95 (Get-Formats plain10 t5)
    Compare-Subjects 'One task of 10' just (Get-Just flag10 't5 hi') 0 (Get-Dialects flag10 't5 --who hi')
    Compare-Subjects 'One task of 10' mise (New-Subject "$work/plain10/mise" "$mise run t5") 0 @{ '' = (Get-Formats plain10 t5)[''] }
    Compare-Subjects 'A pipe' $bash (Get-Just pipe10 '--shell bash t5') 1.1 (Get-Formats pipe10 t5)
    Compare-Subjects 'A pipe' just (Get-Just pipe10 t5) 0 @{ '' = (Get-Formats pipe10 t5)[''] }
    Compare-Subjects 'Help' 'just --list' (Get-Just plain10 --list) 1.1 (Get-Formats plain10 --help)
    Compare-Subjects 'Tab' 'just --summary' (Get-Just plain10 --summary) 0 (Get-Formats plain10 '__complete fish t')
    Compare-Subjects 'One task of 1,000' just (Get-Just plain1000 t500) 0.35 (Get-Formats plain1000 t500)
    $edit = "sh -c 'echo \# `$`$ >> {0}'"
    Compare-Subjects 'After an edit, 10 tasks' just (Get-Just plain10 t5) 1.3 (Get-Formats plain10 t5 $edit)
    Compare-Subjects 'After an edit, 1,000 tasks' just (Get-Just plain1000 t500) 1.0 (Get-Formats plain1000 t500 $edit)
    Compare-Subjects 'The project: listing' just (Get-Just project --list) 0 (Get-Formats project --list)
    Compare-Subjects 'The project: Tab' 'just --summary' (Get-Just project --summary) 0 (Get-Formats project '__complete fish p7:')
    Compare-Subjects 'The project: one task' just (Get-Just project p7-t5) 0 (Get-Formats project p7:t5)
    Compare-Subjects '50 cmds' just (New-Subject "$work/many" "$just serial") 1.0 @{ '' = New-Subject "$work/many" "$Snab serial" } 3
    Compare-Subjects '200 parallel deps' 'make -j2' (New-Subject "$work/many" 'make -j2') 1.5 @{ '' = New-Subject "$work/many" "$Snab all" } 3
    $thousand = New-Subject "$work/plain1000/snab" "$Snab t500"
    Compare-Subjects '10,000 tasks' 'snab, 1,000' $thousand 10 @{ '' = New-Subject "$work/plain10000/snab" "$Snab t500" } 3

    $fresh = { param($Count) New-Subject "$work/src$Count" "$Snab build" }
    if ('20,000 sources', '200,000 sources' -match $Only) { Write-Sources "$work/src20000" 20000 }
    $find = New-Subject "$work/src20000" 'find src -name *.c -size +1000000'
    Compare-Subjects '20,000 sources' find $find 1.2 @{ ', nothing to do' = & $fresh 20000 }
    if ('200,000 sources' -match $Only) { Write-Sources "$work/src200000" 200000 }
    Compare-Subjects '200,000 sources' 'snab, 20,000' (& $fresh 20000) 10 @{ ', nothing to do' = & $fresh 200000 } 2

    $restoring = 'Restoring 1,000 files from 5,000 sources'
        $turbo = Resolve-Path "$PSScriptRoot/../../artifacts/tools/node_modules/@turbo/linux-*/bin/turbo"
    $env:TURBO_TELEMETRY_DISABLED = $env:DO_NOT_TRACK = $env:TURBO_NO_UPDATE_NOTIFIER = 1
    $env:TURBO_DAEMON = 'false'
    if ($restoring -match $Only) {

        Write-CachedBuild "$work/cached"
        foreach ($peer in ([ordered]@{ 'turbo' = 'turbo'; 'turbo, no inputs' = 'turbo-git' }).GetEnumerator()) {
            $theirs = New-Subject "$work/cached/$($peer.Value)" "$turbo run build --cache=local:rw" 'rm -rf out'
            $ours = New-Subject "$work/cached/snab" "$Snab build" 'rm -rf out'
            Compare-Subjects $restoring $peer.Key $theirs 0.5 @{ '' = $ours } 4
        }
    }

        if ('200 packages', '2,000 packages', 'Resources' -match $Only) { Write-Workspace "$work/w200" 200 }
    $idle = New-Subject "$work/w200" "$turbo run build --cache=local:rw --output-logs=none"
    Compare-Subjects '200 packages' turbo $idle 0.5 @{ ', nothing to do' = New-Subject "$work/w200" "$Snab --each build" } 4
    if ('200 packages' -match $Only) { Copy-Item -Recurse -Force "$work/w200/packages/p0" "$work/alone" }
    $alone = New-Subject "$work/alone" "$Snab build"
    Compare-Subjects '200 packages' 'snab, that one alone' $alone 3 @{ ', one from its folder' = New-Subject "$work/w200/packages/p0" "$Snab build" }
    if ('2,000 packages' -match $Only) { Write-Workspace "$work/w2000" 2000 }
    foreach ($row in ([ordered]@{ 'nothing to do' = '--each build'; listing = '--list'; Tab = '__complete fish p1' }).GetEnumerator()) {
        $small, $large = 200, 2000 | ForEach-Object { New-Subject "$work/w$_" "$Snab $($row.Value)" }
        Compare-Subjects '2,000 packages' 'snab, 200' $small 12 @{ ", $($row.Key)" = $large } 2
    }

    if ('Resources' -match $Only) {
        "`n| Resources | Measured |`n|---|--:|"
        '| Peak memory, one task of 10 | {0:n1} MB |' -f (Get-PeakMegabytes "$work/plain10/snab" $Snab, t5)
        $null = Get-PeakMegabytes "$work/w200" $Snab, '--silent', '--each', build
        '| Peak memory, 200 packages with nothing to do | {0:n1} MB |' -f (Get-PeakMegabytes "$work/w200" $Snab, '--silent', '--each', build)
        foreach ($megabytes in 10, 1000) {
            $env:BYTES = $megabytes * 1000000
            $peak = Get-PeakMegabytes "$work/many" $Snab, '--output', prefixed, flood
            '| Peak memory, {0:n0} MB through prefixed output | {1:n1} MB |' -f $megabytes, $peak
        }
        Write-LargeResult "$work/large"
        foreach ($action in 'keeping', 'restoring') {
            $peak = Get-PeakMegabytes "$work/large" $Snab, '--silent', build
            '| Peak memory, {0} a file and output of 1,000 MB each | {1:n1} MB |' -f $action, $peak
            Remove-Item "$work/large/out"
        }
        '| CPU of an idle `--watch` in 10 s | {0} ticks |' -f (Get-IdleTicks "$work/many" $Snab)
    }
} finally {
    Remove-Item -Recurse -Force $work -ErrorAction Ignore
}
