# A cached npm and TypeScript build. Try: snab test, then rm -r node_modules dist, then snab test again
schema_version: '1'
name: typescript
description: Build and test a TypeScript program
dir: .

tasks:
  install:
    description: Install the packages of the lock file
    cache:
      # With NODE_ENV=production, npm leaves out the compiler.
      env: [NODE_ENV]
      key: [{sh: node --version}, {sh: npm --version}]
      outputs: incremental
    sources: [package.json, package-lock.json, .npmrc]
    generates: [node_modules]
    cmds: [npm ci --no-audit --no-fund]

  build:
    description: Compile to dist
    deps: [install]
    # tsc never removes the output of a deleted source.
    cache: {outputs: clean}
    sources: [package.json, tsconfig.json, src, tests]
    generates: [dist]
    cmds: [node_modules/.bin/tsc]

  test:
    description: Run the tests
    deps: [build]
    cache:
      key: {sh: node --version}
    sources: [package.json, tests]
    cmds: [node --test dist/tests/*.test.js]
