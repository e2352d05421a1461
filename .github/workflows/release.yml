name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # The native compiler builds only for the system that it runs on.
  native:
    strategy:
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2025, windows-11-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - name: The tag names the version that is built
        run: grep -F "<Version>${GITHUB_REF_NAME#v}</Version>" Directory.Build.props
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: dotnet tool restore
      - if: runner.os != 'Linux'
        run: dotnet pwsh build.ps1 release-part
      - if: runner.os == 'Linux'
        name: Build in an old Ubuntu, whose glibc is then the oldest that snab runs on
        run: |
          docker run --rm --volume "$PWD:/src" --volume "$DOTNET_ROOT:/dotnet" --workdir /src \
            --env DOTNET_ROOT=/dotnet --env DEBIAN_FRONTEND=noninteractive ubuntu:22.04 bash -ec '
              apt-get update
              apt-get install --yes --no-install-recommends ca-certificates clang libicu70 zlib1g-dev
              export PATH=/dotnet:$PATH
              dotnet tool restore
              dotnet pwsh build.ps1 release-part'
      - run: dotnet pwsh build.ps1 smoke
      - uses: actions/upload-artifact@v7
        with:
          name: part-${{ matrix.os }}
          path: artifacts/packages
          if-no-files-found: error

  release:
    needs: native
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/download-artifact@v8
        with:
          pattern: part-*
          merge-multiple: true
          path: artifacts/packages
      - run: dotnet tool restore
      - run: dotnet pwsh build.ps1 release
      - run: gh release create "$GITHUB_REF_NAME" artifacts/packages/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
      # In each registry, the package that picks a platform goes last, so that it never lacks one.
      - name: Publish to npm, if the repository has a token
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          [ -n "$NPM_TOKEN" ] || exit 0
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          cd artifacts/packages
          for package in npm-snab-{[a-z]*,[0-9]*}.tgz; do npm publish "./$package"; done
      - name: Publish to NuGet, if the repository has a key
        env:
          NUGET_KEY: ${{ secrets.NUGET_KEY }}
        run: |
          [ -n "$NUGET_KEY" ] || exit 0
          for package in artifacts/packages/Snab.{[a-z]*,[0-9]*}.nupkg; do
            dotnet nuget push "$package" --api-key "$NUGET_KEY" --source nuget.org
          done
