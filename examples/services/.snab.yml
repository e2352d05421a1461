schema_version: '1'
name: services
description: A visit counter, with its database
dir: .
requires: {tools: [node, redis-server]}
flags:
  - {name: port, type: int, value: 8080, env: PORT, usage: The port of the counter}
env: {PORT: '{{ port }}'}
tasks:
  db:
    description: Run Redis
    service: {ready: {sh: redis-cli -s redis.sock ping}}
    cmds:
      - redis-server --port 0 --unixsocket redis.sock --save '' --loglevel warning
  api:
    description: Run the counter
    service: {ready: {http: 'http://127.0.0.1:{{ port }}/health'}, timeout: 30s}
    deps: [db]
    sources: [server.mjs]
    cmds: [node server.mjs]
  dev:
    description: Run both until Ctrl-C; with --watch an edit restarts only the counter
    deps: [api]
  test:
    description: Test the running counter
    deps: [api]
    sources: [server.test.mjs]
    cmds: [node --test server.test.mjs]
