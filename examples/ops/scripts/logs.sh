# shellcheck shell=bash
levels=${SNAB_FLAG_LEVEL:-every level}
say "searching the $SNAB_FLAG_STAGE log of $1 for ${levels//$'\n'/ }"
shift
for term in "$@"; do say "  for: $term"; done
