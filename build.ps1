#!/usr/bin/env pwsh
# The one build script: dotnet tool restore && dotnet pwsh build.ps1 <target>
param(
    [Parameter(Mandatory)]
    [ValidateSet('build', 'test', 'lint', 'format', 'docs', 'publish', 'pack', 'bench', 'order')]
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

function New-ToolPackages([string] $Folder) {
    $pack = 'pack', $cli, '--configuration', 'Release', '--output', $Folder, "-p:ToolRuntime=$runtime"
    dotnet @pack
    dotnet @pack --runtime $runtime
    dotnet @pack --runtime any -p:PublishAot=false
}

function New-ReleaseArchive([string] $Folder) {
    $version = ([xml](Get-Content Directory.Build.props)).Project.PropertyGroup.Version
    $name = "snab-$version-$runtime"
    $staging = Join-Path ([IO.Path]::GetTempPath()) "snab-release-$PID"
    $null = New-Item -ItemType Directory "$staging/$name/completions"
    Copy-Item $snab, LICENSE, docs/snab.1 "$staging/$name"
    # Outside the checkout, so that the scripts are for snab alone.
    Push-Location $staging
    $scripts = @{ bash = 'snab.bash'; zsh = '_snab'; fish = 'snab.fish'; powershell = 'snab.ps1' }
    foreach ($shell in $scripts.Keys) {
        & $snab origin completion $shell > "$name/completions/$($scripts[$shell])"
    }
    if ($IsWindows) { Compress-Archive $name "$Folder/$name.zip" } else { tar -czf "$Folder/$name.tar.gz" $name }
    Pop-Location
    Remove-Item -Recurse $staging
}

function New-Packages {
    $folder = Join-Path $PSScriptRoot 'artifacts' 'packages'
    Remove-Item -Recurse $folder -ErrorAction Ignore
    New-ToolPackages $folder
    Publish-Native
    New-ReleaseArchive $folder
    $sums = Get-ChildItem $folder | ForEach-Object { "$((Get-FileHash $_).Hash.ToLowerInvariant())  $($_.Name)`n" }
    Set-Content "$folder/checksums.txt" $sums -NoNewline
}

switch ($Target) {
    build { dotnet build }
    test { Invoke-Tests }
    lint { Invoke-Lint }
    format { dotnet csharpier format . }
    docs { Update-Docs }
    publish { Publish-Native }
    pack { New-Packages }
    bench {
        Publish-Native
        & tests/benchmarks/Run.ps1 $snab -Only $Only
    }
    order {
        Publish-Native
        $symbols = "artifacts/build/bin/Snab.Cli/release_$runtime/native/snab.dbg"
        & tests/benchmarks/StartupOrder.ps1 $snab $symbols "$PSScriptRoot/$cli/Startup.order"
    }
}
