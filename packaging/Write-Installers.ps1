# From the release archives in a folder, makes the npm packages, checksums.txt, install.sh, and the files for Homebrew
# and Scoop. Outside GitHub's workflows they point at that folder.
param([Parameter(Mandatory)] [string] $Folder, [Parameter(Mandatory)] [string] $Version)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true

$description = 'Turns one YAML file into a command-line program'
$homepage = $env:GITHUB_REPOSITORY ? "$env:GITHUB_SERVER_URL/$env:GITHUB_REPOSITORY" : [Uri]::new("file://$Folder").AbsoluteUri
$url = $env:GITHUB_REPOSITORY ? "$homepage/releases/download/v$Version" : $homepage
$root = Split-Path $PSScriptRoot

function Get-Archives {
    $pattern = "^(?<stem>snab-$([regex]::Escape($Version))-(?<system>.+)-(?<cpu>x64|arm64))\.(tar\.gz|zip)$"
    foreach ($file in Get-ChildItem $Folder) {
        if ($file.Name -match $pattern) {
            @{ File = $file.Name; Stem = $Matches.stem; System = $Matches.system; Cpu = $Matches.cpu }
        }
    }
}

function Write-Text([string] $Path, [string] $Text) {
    Set-Content $Path ($Text.TrimEnd().ReplaceLineEndings("`n") + "`n") -NoNewline
}

function Write-NpmPackage([string] $Name, [Collections.IDictionary] $Fields, [string[]] $Files) {
    $package = New-Item -ItemType Directory "$staging/package"
    Copy-Item ($Files + "$root/LICENSE") $package
    $usual = [ordered]@{ name = $Name; version = $Version; description = $description; license = 'MIT'; homepage = $homepage }
    Write-Text "$package/package.json" ($usual + $Fields | ConvertTo-Json)
    $file = "npm-$Name-$Version.tgz"
    # By relative paths, since GNU's tar takes C: for a host.
    Push-Location $staging
    try { tar -czf $file package } finally { Pop-Location }
    Move-Item -Force "$staging/$file" $Folder
    Remove-Item -Recurse $package
}

# One package for each platform, of which npm installs the one that fits, and one that starts it.
function Write-NpmPackages {
    $natives = [ordered]@{}
    foreach ($archive in $archives) {
        $path = Join-Path $Folder $archive.File
        if ($archive.System -eq 'win') { Expand-Archive $path $staging } else { tar -xzf $path -C $staging }
        $os = @{ win = 'win32'; osx = 'darwin' }[$archive.System] ?? 'linux'
        $fields = [ordered]@{ os = @($os); cpu = @($archive.Cpu); preferUnplugged = $true }
        if ($os -eq 'linux') { $fields.libc = @('glibc') }
        $name = "snab-$os-$($archive.Cpu)"
        Write-NpmPackage $name $fields "$staging/$($archive.Stem)/snab$($os -eq 'win32' ? '.exe' : '')"
        $natives[$name] = $Version
    }
    $fields = [ordered]@{ bin = @{ snab = 'snab.js' }; engines = @{ node = '>=16' }; optionalDependencies = $natives }
    Write-NpmPackage snab $fields "$PSScriptRoot/snab.js", "$root/README.md"
}

function Write-Checksums {
    $files = Get-ChildItem $Folder -Exclude checksums.txt, install.sh, snab.rb, snab.json
    $sums = $files | ForEach-Object { "$((Get-FileHash $_).Hash.ToLowerInvariant())  $($_.Name)" }
    Write-Text "$Folder/checksums.txt" ($sums -join "`n")
}

function Get-ChecksumLine($Archive) { Get-Content "$Folder/checksums.txt" | Where-Object { $_.EndsWith("  $($Archive.File)") } }

function Get-Checksum($Archive) { (Get-ChecksumLine $Archive).Split(' ')[0] }

function Write-Template([string] $Name, [hashtable] $Values) {
    $Values += @{ VERSION = $Version; URL = $url; HOMEPAGE = $homepage; DESCRIPTION = $description }
    Write-Text "$Folder/$Name" ((Get-Content -Raw "$PSScriptRoot/$Name") -creplace '@([A-Z]+)@', { $Values[$_.Groups[1].Value] })
}

function Write-Formula {
    $systems = $archives | Where-Object System -In osx, linux | Group-Object System
    $lines = foreach ($system in $systems) {
        "  on_$($system.Name -eq 'osx' ? 'macos' : 'linux') do"
        foreach ($archive in $system.Group) {
            "    on_$($archive.Cpu -eq 'x64' ? 'intel' : 'arm') do"
            "      url `"$url/$($archive.File)`""
            "      sha256 `"$(Get-Checksum $archive)`""
            '    end'
        }
        '  end'
    }
    if ($lines) { Write-Template snab.rb @{ ARCHIVES = $lines -join "`n" } }
}

function Write-ScoopManifest {
    $processors = [ordered]@{}
    foreach ($archive in $archives | Where-Object System -EQ win) {
        $processors[$archive.Cpu -eq 'x64' ? '64bit' : 'arm64'] =
            [ordered]@{ url = "$url/$($archive.File)"; hash = Get-Checksum $archive; extract_dir = $archive.Stem }
    }
    $manifest = [ordered]@{
        version = $Version; description = $description; homepage = $homepage; license = 'MIT'
        architecture = $processors; bin = 'snab.exe'; suggest = @{ bash = 'git' }
    }
    if ($processors.Count) { Write-Text "$Folder/snab.json" ($manifest | ConvertTo-Json -Depth 3) }
}

$archives = @(Get-Archives)
if (-not $archives) { throw "$Folder has no release archive of version $Version." }
$staging = [IO.Directory]::CreateTempSubdirectory('snab-npm-').FullName
try { Write-NpmPackages } finally { Remove-Item -Recurse $staging }
Write-Checksums
Write-Template install.sh @{ CHECKSUMS = ($archives | ForEach-Object { Get-ChecksumLine $_ }) -join "`n" }
Write-Formula
Write-ScoopManifest
