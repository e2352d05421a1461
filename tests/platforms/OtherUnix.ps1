# Builds snab without the calls that only Linux has, and runs the tests of processes, signals, freshness, output and
# the terminal on it. That is the path that macOS takes, but with glibc and this system's bash.
$folder = "$PWD/artifacts/other-unix"
dotnet build src/Snab.Cli --artifacts-path $folder -p:DefineConstants=OTHER_UNIX -p:RunAnalyzers=false
$snab = "$folder/bin/Snab.Cli/debug/snab"

strace --follow-forks --trace=openat --output="$folder/calls" $snab --snabfile examples/boa foo
if (Select-String '"/proc/self/exe"' "$folder/calls") { throw 'This build still takes the path for Linux.' }

$suites = 'EndToEnd.Processes', 'FreshnessTests', 'SourceTests', 'WatchTests', 'StepTests', 'SchedulingTests', 'PromptTests',
    'ServiceTests'
$filter = ($suites | ForEach-Object { "FullyQualifiedName~$_" }) -join '|'
# macOS has no file names that are not UTF-8, and .NET lists its folders.
$env:SNAB_BINARY = $snab
dotnet test tests/Snab.EndToEnd --filter "($filter)&FullyQualifiedName!~not_UTF8" -- xUnit.FailSkips=true
