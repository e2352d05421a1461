# Writes the folders that the benchmarks run in.

function Write-Text([string] $Path, [string[]] $Lines) {
    $null = [IO.Directory]::CreateDirectory((Split-Path $Path))
    [IO.File]::WriteAllText($Path, ($Lines -join "`n") + "`n")
}

# The same tasks as a Snabfile, a Taskfile and a justfile, each in a folder of its own under $Folder.
function Write-Tasks([string] $Folder, [int] $Count, [string] $Command) {
    $tasks = 1..$Count | ForEach-Object { "  t${_}:`n    desc: Task $_`n    cmds: ['$Command']" }
    Write-Text "$Folder/snab/.snab.yml" (@("schema_version: '1'", 'name: bench', 'tasks:') + $tasks)
    Write-Text "$Folder/task/Taskfile.yml" (@("version: '3'", 'silent: true', 'tasks:') + $tasks)
    Write-Text "$Folder/just/justfile" (1..$Count | ForEach-Object { "# Task $_`nt${_}:`n    @$Command" })
    Write-Text "$Folder/mise/mise.toml" (1..$Count | ForEach-Object { "[tasks.t$_]`ndescription = 'Task $_'`nrun = '$Command'" })
}

# 250 tasks in 20 included files, 15 variables from commands and a dotenv file. Each task uses two variables and one entry.
function Write-Project([string] $Folder) {
    $variables = 1..15 | ForEach-Object { "  V${_}: {sh: /bin/echo v$_}" }
    $formats = @{ snab = "schema_version: '1'", '.snab.yml'; task = "version: '3'`nsilent: true", 'Taskfile.yml' }
    foreach ($part in 1..20) {
        $numbers = 1..($part % 2 ? 12 : 13)
        $tasks = $numbers | ForEach-Object { "  t${_}:`n    desc: Task $_`n    cmds: ['/bin/echo {{.V1}} {{.V2}} `$E1']" }
        foreach ($format in $formats.Keys) { Write-Text "$Folder/$format/parts/p$part.yml" (@($formats[$format][0], 'tasks:') + $tasks) }
        Write-Text "$Folder/just/parts/p$part.just" ($numbers | ForEach-Object { "# Task $_`np$part-t${_}:`n    @/bin/echo {{V1}} {{V2}} `$E1" })
    }
    $includes = 1..20 | ForEach-Object { "  p${_}: parts/p$_.yml" }
    foreach ($format in $formats.Keys) {
        $head, $name = $formats[$format]
        Write-Text "$Folder/$format/$name" (@($head, 'dotenv: [.env]', 'vars:') + $variables + 'includes:' + $includes)
    }
    Write-Text "$Folder/just/justfile" (
        @('set dotenv-load') + (1..15 | ForEach-Object { "V$_ := ``/bin/echo v$_``" }) + (1..20 | ForEach-Object { "import 'parts/p$_.just'" })
    )
    foreach ($tool in 'snab', 'task', 'just') { Write-Text "$Folder/$tool/.env" (1..10 | ForEach-Object { "E$_=value$_" }) }
}

function Write-TemplateTasks([string] $Folder, [int] $Count, [string] $Suffix) {
    foreach ($dialect in @{ go = '{{ .who }}'; scriban = '{{ who }}' }.GetEnumerator()) {
        $tasks = 1..$Count | ForEach-Object {
            "  t${_}:`n    desc: Task $_`n    flags: [{name: who, value: x}]`n    cmds: ['$($Suffix -f $dialect.Value)']"
        }
        Write-Text "$Folder/$($dialect.Key)/.snab.yml" (@("schema_version: '1'", 'name: bench', 'tasks:') + $tasks)
    }
    $recipes = 1..$Count | ForEach-Object { "# Task $_`nt$_ who='x':`n    @$($Suffix -f '{{who}}')" }
    Write-Text "$Folder/just/justfile" $recipes
}

function Write-Sources([string] $Folder, [int] $Count) {
    Write-Text "$Folder/.snab.yml" @(
        "schema_version: '1'", 'tasks:', '  build:', "    sources: ['src/**/*.c']", '    cmds: [/bin/true]'
    )
    $bytes = [byte[]]::new(4096)
    $random = [Random]::new(1)
    for ($i = 0; $i -lt $Count; $i++) {
        $inner = "$Folder/src/d$([Math]::Floor($i / 100))"
        if ($i % 100 -eq 0) { $null = [IO.Directory]::CreateDirectory($inner) }
        $random.NextBytes($bytes)
        [IO.File]::WriteAllBytes("$inner/f$i.c", $bytes)
    }
}

# One cached task that copies 1,000 of its 5,000 sources, for snab and for turbo, which hashes through git.
function Write-CachedBuild([string] $Folder) {
    $command = 'mkdir -p out && cp -R src/d1[0-9] out'
    foreach ($tool in 'snab', 'turbo') {
        Write-Sources "$Folder/$tool" 5000
        Write-Text "$Folder/$tool/.gitignore" 'out', '.turbo'
    }
    Write-Text "$Folder/snab/.snab.yml" @(
        "schema_version: '1'", 'tasks:', '  build:', '    cache: true', "    sources: ['src/**/*.c']",
        "    generates: ['out/**']", "    cmds: ['$command']"
    )
    $package = @{ name = 'bench'; packageManager = "npm@$(npm --version)"; scripts = @{ build = $command } }
    Write-Text "$Folder/turbo/package.json" ($package | ConvertTo-Json)
    Write-Text "$Folder/turbo/package-lock.json" '{"name": "bench", "lockfileVersion": 3, "packages": {"": {"name": "bench"}}}'
    Write-Text "$Folder/turbo/turbo.json" '{"tasks": {"build": {"inputs": ["src/**/*.c"], "outputs": ["out/**"]}}}'
    # Without `inputs`, turbo takes the hashes of committed files from git's index, which is its fastest way.
    Copy-Item -Recurse "$Folder/turbo" "$Folder/turbo-git"
    Write-Text "$Folder/turbo-git/turbo.json" '{"tasks": {"build": {"outputs": ["out/**"]}}}'
    foreach ($tool in 'snab', 'turbo', 'turbo-git') {
        git -C "$Folder/$tool" init --quiet
        git -C "$Folder/$tool" add --all
        git -C "$Folder/$tool" -c user.name=bench -c user.email=bench@example.invalid -c gc.auto=0 commit --quiet --message sources
    }
}

function Write-LargeResult([string] $Folder) {
    Write-Text "$Folder/.snab.yml" @(
        "schema_version: '1'", 'tasks:', '  build:', '    cache: true', '    sources: [.snab.yml]', '    generates: [out]',
        "    cmds: ['head -c 1000000000 /dev/zero | tee out']"
    )
}

function Write-ManyCommands([string] $Folder) {
    $names = 1..200 | ForEach-Object { "d$_" }
    Write-Text "$Folder/.snab.yml" (
        @("schema_version: '1'", 'tasks:', "  serial: [$((@('/bin/echo hi') * 50) -join ', ')]") +
        "  all: {deps: [$($names -join ', ')]}" +
        ($names | ForEach-Object { "  ${_}: /bin/echo hi" }) +
        "  flood: 'yes $('x' * 99) | head -c `$BYTES'" +
        "  idle: {sources: ['*'], cmds: [/bin/true]}"
    )
    Write-Text "$Folder/justfile" (@('serial:') + @('    @/bin/echo hi') * 50)
    Write-Text "$Folder/Makefile" (
        @(".PHONY: all $names", "all: $names") + ($names | ForEach-Object { "${_}:`n`t@/bin/echo hi" })
    )
}

# Packages of 50 sources, each with a cached build that depends on two earlier ones. As in a real repository the graph is
# wide: a package's dependencies are at a half and a third of its number.
function Write-Workspace([string] $Folder, [int] $Count) {
    $command = 'mkdir -p out && cat src/* > out/all'
    Write-Text "$Folder/.snab.yml" "schema_version: '1'", "workspace: ['packages/*']"
    Write-Text "$Folder/.gitignore" 'out', '.turbo'
    Write-Text "$Folder/turbo.json" '{"tasks": {"build": {"dependsOn": ["^build"], "outputs": ["out/**"]}}}'
    $locked = [ordered]@{ '' = @{ name = 'bench'; workspaces = @('packages/*') } }
    Write-Text "$Folder/package.json" (($locked[''] + @{ packageManager = "npm@$(npm --version)" }) | ConvertTo-Json)
    foreach ($number in 0..($Count - 1)) {
        $below = @([Math]::Floor($number / 2), [Math]::Floor($number / 3) | Where-Object { $_ -lt $number } | Select-Object -Unique)
        $package = "$Folder/packages/p$number"
        Write-Text "$package/.snab.yml" @(
            "schema_version: '1'", 'tasks:', '  build:', "    deps: [$(($below | ForEach-Object { "':p${_}:build'" }) -join ', ')]",
            '    cache: true', "    sources: ['src/**']", "    generates: ['out/**']", "    cmds: ['$command']"
        )
        $manifest = @{ name = "p$number"; version = '1.0.0'; dependencies = @{} }
        $below | ForEach-Object { $manifest.dependencies["p$_"] = '*' }
        $locked["packages/p$number"] = $manifest
        $locked["node_modules/p$number"] = @{ resolved = "packages/p$number"; link = $true }
        Write-Text "$package/package.json" (($manifest + @{ scripts = @{ build = $command } }) | ConvertTo-Json)
        $null = [IO.Directory]::CreateDirectory("$package/src")
        foreach ($file in 1..50) { [IO.File]::WriteAllText("$package/src/f$file.c", "$number $file`n") }
    }
    Write-Text "$Folder/package-lock.json" (@{ name = 'bench'; lockfileVersion = 3; packages = $locked } | ConvertTo-Json -Depth 5)
    git -C $Folder init --quiet
    git -C $Folder add --all
    git -C $Folder -c user.name=bench -c user.email=bench@example.invalid -c gc.auto=0 commit --quiet --message sources
}
