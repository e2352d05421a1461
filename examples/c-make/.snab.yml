# A cached C build. Try: snab test, then rm -r build, then snab test again
schema_version: '1'
name: c-make
description: Build and test a C program with make
dir: .

tasks:
  build:
    description: Compile the program and its test
    cache:
      env: [CFLAGS, LDFLAGS]
      key: {sh: gcc --version}
      # make never removes the object of a deleted source.
      outputs: clean
    sources: [Makefile, include/*.h, src/*.c, tests/*.c]
    generates: [build]
    # make does not notice other flags, so it must not trust the objects that it finds.
    cmds: [make --always-make]

  test:
    description: Run the test
    deps: [build]
    cache: true
    sources: [tests/*.c]
    cmds: [build/greeting_test]
