# shellcheck shell=bash
say "deploying $1 $2 to $SNAB_FLAG_STAGE: $SNAB_FLAG_REPLICAS replicas, waiting up to $SNAB_FLAG_WAIT"
