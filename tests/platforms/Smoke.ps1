# Takes a native snab through its main features, on any system. The end-to-end tests need a Unix shell, so on Windows
# these are the ones that run the real executable.
param([Parameter(Mandatory)] [string] $Snab)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false
$Snab = Resolve-Path $Snab

function Assert-Run([string] $Wanted, [scriptblock] $Run, [int] $ExitCode = 0) {
    $output = (& $Run) -join "`n"
    if ($output -cne $Wanted -or $LASTEXITCODE -ne $ExitCode) {
        throw "{$Run} printed '$output' and gave $LASTEXITCODE; wanted '$Wanted' and $ExitCode."
    }
}

$work = [IO.Directory]::CreateTempSubdirectory('snab-smoke-').FullName
$env:XDG_CACHE_HOME = $env:XDG_DATA_HOME = $env:XDG_CONFIG_HOME = "$work/home"
Push-Location $work
try {
    Set-Content in one
    Set-Content .env 'SDK="D:\Work"'
    Set-Content .snab.yml @'
schema_version: '1'
name: smoke
dotenv: [.env]
tasks:
  say: {args: [{name: text}], cmds: ["printf '<%s>\\n' {{ text }}"]}
  sdk: echo "$SDK"
  fail: exit 3
  copy: {cache: true, sources: [in], generates: [out], cmds: ['cp in out; echo >> runs']}
  slow: [{defer: echo cleaned}, {cmd: sleep 300, timeout: 1s}]
'@
    $text = 'a b "c" $(d) * & %e%'
    Assert-Run "<$text>" { & $Snab say $text }
    Assert-Run 'D:\Work' { & $Snab sdk }
    Assert-Run '' { & $Snab fail } -ExitCode 3
    Assert-Run 'cleaned' { & $Snab slow } -ExitCode 124
    Assert-Run "one`n1" { & $Snab copy; & $Snab copy; Remove-Item out; & $Snab copy; Get-Content out; @(Get-Content runs).Count }
    Assert-Run "<$text>" { & $Snab install --bin-dir bin; & ./bin/smoke say $text }
    Assert-Run "<$text>" { & $Snab pack --output packed; Remove-Item -Force .snab.yml; & ./packed say $text }
    Assert-Run "<$text>" { & ./packed install --bin-dir bin; & ./bin/smoke say $text }
}
finally {
    Pop-Location
    Remove-Item -Recurse -Force $work
}
