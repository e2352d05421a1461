schema_version: '1'
description: Sums up the primes
tasks:
  build:
    description: Write the report
    deps: [':primes:build']
    cache: true
    sources: [src/report.mjs]
    generates: [out/report.json]
    cmds:
      - mkdir -p out
      - ../primes/out/primes 100 | node src/report.mjs > out/report.json
  test:
    description: Check the report
    deps: [build]
    cache: true
    sources: [src/report.test.mjs]
    cmds:
      - node --test src/report.test.mjs
