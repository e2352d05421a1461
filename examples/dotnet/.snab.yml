# A cached .NET build. Try: snab test publish, then rm -r out */bin */obj, then snab test publish again
schema_version: '1'
name: dotnet-app
description: Build, test and publish a .NET program
dir: .
use_gitignore: true

tasks:
  restore:
    description: Fetch the NuGet packages
    # Not cached, since the packages are outside the project. What it writes in obj holds this
    # folder's path, and under generates that would go into the key of every task that follows.
    sources: [Hello.slnx, '*.props', '*/*.csproj']
    status:
      - for project in */*.csproj; do test -e "${project%/*}/obj/project.assets.json" || exit 1; done
    cmds: [dotnet restore]

  build:
    description: Compile all three projects
    deps: [restore]
    cache: &cache
      key: {sh: dotnet --version}
      # MSBuild removes old files by a list in obj, which a restored bin comes without.
      outputs: clean
    sources: [Hello.slnx, '*.props', App, Greeting, Tests]
    generates: ['*/bin/Debug/**']
    # The two properties keep this folder's path and the git commit out of the assemblies.
    cmds:
      - dotnet build --no-restore -p:PathMap="$(pwd -P)=/src" -p:EnableSourceControlManagerQueries=false

  test:
    description: Run the tests
    deps: [build]
    cache:
      key: {sh: dotnet --version}
    sources: [Tests]
    # It names the assembly: without obj, 'dotnet test --no-build' runs no test and exits with 0.
    cmds:
      - dotnet test Tests/bin/Debug/net10.0/Tests.dll -- RunConfiguration.TreatNoTestsAsError=true

  publish:
    description: Put a release build of the program in out
    # It compiles for itself, since --no-build needs files in obj that a restored build lacks.
    deps: [restore]
    cache: *cache
    sources: ['*.props', App, Greeting]
    generates: [out]
    cmds:
      - dotnet publish App --no-restore -o out -p:PathMap="$(pwd -P)=/src" -p:EnableSourceControlManagerQueries=false
