#!/bin/sh
printf '<!doctype html>\n<title>%s</title>\n<link rel="stylesheet" href="site.css">\n' "$1"
cat
