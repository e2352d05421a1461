schema_version: '1'
name: monorepo
description: A C program and the JavaScript package that uses it
workspace: ['packages/*']
requires: {tools: [cc, node]}
output: prefixed
tasks:
  check:
    description: Test every package
    deps: [{each: test}]
