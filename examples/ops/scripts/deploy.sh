#!/bin/sh
echo "deploying $1 $2 to $STAGE: $3 replicas, waiting up to $4"
