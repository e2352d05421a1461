schema_version: '1'
description: Prints prime numbers
tasks:
  build:
    description: Compile the program
    cache: true
    sources: [src]
    generates: [out/primes]
    cmds:
      - mkdir -p out
      - cc -O2 -o out/primes src/primes.c
  test:
    description: Check the first primes
    deps: [build]
    cache: true
    sources: [expected.txt]
    cmds:
      - out/primes 12 | diff expected.txt -
