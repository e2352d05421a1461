#!/bin/sh
echo "searching the $STAGE log of $1"
shift
for term in "$@"; do echo "  for: $term"; done
