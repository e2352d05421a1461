#!/bin/sh
# Installs snab @VERSION@ on Linux or macOS, into SNAB_BIN_DIR or else ~/.local/bin. SNAB_RELEASE_URL names a mirror.
set -eu

checksums='
@CHECKSUMS@
'

fail() {
  echo "install.sh: $1" >&2
  exit 1
}

has() { command -v "$1" >/dev/null 2>&1; }

runtime() {
  case $(uname -s) in
    Darwin) system=osx ;;
    Linux) if ldd --version 2>&1 | grep -q musl; then system=linux-musl; else system=linux; fi ;;
    *) system=$(uname -s) ;;
  esac
  case $(uname -m) in
    x86_64 | amd64) echo "$system-x64" ;;
    aarch64 | arm64) echo "$system-arm64" ;;
    *) echo "$system-$(uname -m)" ;;
  esac
}

download() {
  if has curl; then
    curl --fail --silent --show-error --location --retry 2 --output "$2" "$1"
  elif has wget; then
    wget -q -O "$2" "$1"
  else
    fail 'install curl or wget first'
  fi
}

checksum() { if has sha256sum; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1; }

# In a function, so that a download of this script that is cut short does nothing.
main() {
  name="snab-@VERSION@-$(runtime)"
  url="${SNAB_RELEASE_URL:-@URL@}/$name.tar.gz"
  bin=${SNAB_BIN_DIR:-$HOME/.local/bin}
  wanted=$(echo "$checksums" | awk -v file="$name.tar.gz" '$2 == file { print $1 }')
  [ -n "$wanted" ] || fail "this release has no archive for $(runtime); with .NET, try: dotnet tool install --global Snab"

  # Beside the target, so that one rename replaces an older snab, even while that runs.
  { mkdir -p "$bin" && work=$(mktemp -d "$bin/.snab-install.XXXXXX"); } || fail "cannot write to $bin; set SNAB_BIN_DIR"
  trap 'rm -rf "$work"' EXIT
  trap 'exit 1' HUP INT TERM
  download "$url" "$work/archive" || fail "cannot download $name.tar.gz"
  [ "$(checksum <"$work/archive")" = "$wanted" ] || fail "$name.tar.gz has the wrong checksum, so nothing is installed"
  tar -xzof "$work/archive" -C "$work" "$name/snab"
  "$work/$name/snab" origin version >/dev/null || fail "$name does not run on this system"
  if [ -e "$bin/snab" ] && ! grep -qs 'Snab\.Core' "$bin/snab"; then
    fail "$bin/snab exists, and is not from a release; remove it, or set SNAB_BIN_DIR"
  fi
  mv -f "$work/$name/snab" "$bin/snab"

  echo "Installed snab @VERSION@ as $bin/snab"
  case ":$PATH:" in
    *":$bin:"*) ;;
    *) echo "That folder is not on your PATH. Add it with: export PATH=\"$bin:\$PATH\"" ;;
  esac
}

main
