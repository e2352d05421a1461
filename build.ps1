#!/usr/bin/env pwsh
# The one build script: dotnet tool restore && dotnet pwsh build.ps1 <target>
param(
    [Parameter(Mandatory)]
    [ValidateSet(
        'build', 'test', 'test-other-unix', 'test-windows', 'test-arm64', 'lint', 'format', 'docs', 'publish', 'pack',
        'smoke', 'release-part', 'release', 'bench', 'order')]
    [string] $Target,

    # For bench: measures only the work whose name matches.
    [string] $Only = ''
)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
Set-Location $PSScriptRoot

$cli = 'src/Snab.Cli'
$snab = Join-Path $PSScriptRoot 'artifacts' 'bin' ($IsWindows ? 'snab.exe' : 'snab')
$system = $IsWindows ? 'win' : $IsMacOS ? 'osx' : 'linux'
$runtime = "$system-$("$([Runtime.InteropServices.RuntimeInformation]::OSArchitecture)".ToLowerInvariant())"
$releaseRuntimes = 'linux-x64', 'linux-arm64', 'osx-x64', 'osx-arm64', 'win-x64', 'win-arm64'
$version = ([xml](Get-Content Directory.Build.props)).Project.PropertyGroup.Version
$packages = Join-Path $PSScriptRoot 'artifacts' 'packages'

function Publish-Native {
    dotnet publish $cli --configuration Release --runtime $runtime --output artifacts/bin
}

function Invoke-Tests {
    Publish-Native
    $env:SNAB_BINARY = $snab
    dotnet test
}

# The build runs the analyzers and the nullable checks, with warnings as errors.
function Invoke-Lint {
    dotnet csharpier check .
    dotnet build
}

function Update-Docs {
    $env:SNAB_UPDATE_DOCS = '1'
    dotnet test tests/Snab.Tests --filter ReferenceTests
    foreach ($example in Get-ChildItem examples -Directory) {
        dotnet run --project $cli --no-build -- --snabfile $example origin docs generate --single-file "$example/docs"
    }
}

# The runtimes go through the environment, since MSBuild splits a property on its command line at semicolons.
function Invoke-Pack([string[]] $Runtimes, [string[]] $Options) {
    $env:ToolRuntime = $Runtimes -join ';'
    try { dotnet pack $cli --configuration Release --output $packages @Options } finally { $env:ToolRuntime = $null }
}

# The tool's package, which points to one for each runtime, and the portable one for all others. Without a portable one
# of its own, Alpine would get the binary for glibc.
function New-SharedPackages([string[]] $Runtimes) {
    $Runtimes += 'linux-musl'
    Invoke-Pack $Runtimes @()
    foreach ($portable in 'any', 'linux-musl') {
        Invoke-Pack $Runtimes '--runtime', $portable, '-p:PublishAot=false', '-p:UseAppHost=false'
    }
}

function New-ReleaseArchive([string] $Folder) {
    $name = "snab-$version-$runtime"
    $staging = Join-Path ([IO.Path]::GetTempPath()) "snab-release-$PID"
    $null = New-Item -ItemType Directory "$staging/$name/completions"
    Copy-Item $snab, LICENSE, docs/snab.1 "$staging/$name"
    # Outside the checkout, so that the scripts are for snab alone.
    Push-Location $staging
    $scripts = @{ bash = 'snab.bash'; zsh = '_snab'; fish = 'snab.fish'; powershell = 'snab.ps1'; nushell = 'snab.nu' }
    foreach ($shell in $scripts.Keys) {
        & $snab origin completion $shell > "$name/completions/$($scripts[$shell])"
    }
    if ($IsWindows) { Compress-Archive $name "$Folder/$name.zip" } else { tar -czf "$Folder/$name.tar.gz" $name }
    Pop-Location
    Remove-Item -Recurse $staging
}

# What only this system and processor can build.
function New-NativePackages {
    Invoke-Pack $runtime '--runtime', $runtime
    Publish-Native
    New-ReleaseArchive $packages
}

switch ($Target) {
    build { dotnet build }
    test { Invoke-Tests }
    lint { Invoke-Lint }
    format { dotnet csharpier format . }
    docs { Update-Docs }
    publish { Publish-Native }
    pack {
        Remove-Item -Recurse $packages -ErrorAction Ignore
        New-SharedPackages $runtime
        New-NativePackages
        & packaging/Write-Installers.ps1 $packages $version
    }
    bench {
        Publish-Native
        & tests/benchmarks/Run.ps1 $snab -Only $Only
    }
    smoke { & tests/platforms/Smoke.ps1 $snab }
    'test-other-unix' { & tests/platforms/OtherUnix.ps1 }
    'test-windows' { & tests/platforms/Windows.ps1 }
    'test-arm64' { & tests/platforms/Arm64.ps1 }
    'release-part' {
        Remove-Item -Recurse $packages -ErrorAction Ignore
        New-NativePackages
    }
    release {
        $missing = $releaseRuntimes | Where-Object { -not (Test-Path "$packages/Snab.$_.*.nupkg") }
        if ($missing) { throw "artifacts/packages lacks the result of 'release-part' for $missing." }
        New-SharedPackages $releaseRuntimes
        & packaging/Write-Installers.ps1 $packages $version
    }
    order {
        Publish-Native
        $symbols = "artifacts/build/bin/Snab.Cli/release_$runtime/native/snab.dbg"
        & tests/benchmarks/StartupOrder.ps1 $snab $symbols "$PSScriptRoot/$cli/Startup.order"
    }
}
