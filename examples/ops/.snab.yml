# An operations CLI: groups with guards, script files, checked values from a command, and required tools.
# The scripts only print what they would do; put your own in their place. `bats test` tests it.
schema_version: '1'
name: ops
version: 2.3.0
description:
  short: Operate the shop
  footer: Every command acts on dev, unless --stage says otherwise.
dir: . # wherever it is called from
shell_rc: source {{ snabfileDir }}/scripts/lib.sh
files: [scripts/lib.sh, services.txt, release.txt] # `snab pack` takes these along, and every `script`

flags:
  - {name: stage, shorthand: s, usage: Where to act, choices: [dev, staging, prod], value: dev, env: OPS_STAGE}

x-service: &service
  name: service
  usage: The service
  choices: {sh: cat services.txt}

tasks:
  service:
    heading: Daily work
    description: Work with services
    aliases: [svc]
    default: list
    tasks:
      list:
        description: List the services
        cmds: [cat services.txt]

      deploy:
        description:
          short: Roll out a release
          long: Roll out a release of one service. In prod it asks first, unless --yes is given.
          example: ops service deploy cart v1.4.2 --replicas 3 --stage prod
        args:
          - *service
          - {name: release, usage: The release's tag, pattern: '^v\d+\.\d+\.\d+$', value: {sh: cat release.txt}}
        flags:
          - {name: replicas, shorthand: r, usage: How many copies to run, type: int, min: 1, max: 20, value: 2}
          - {name: wait, aliases: [timeout], usage: How long to wait for them, type: duration, value: 5m}
        prompt: '{{ if stage == "prod" }}Deploy {{ service }} to prod?{{ end }}'
        script: scripts/deploy.sh

      status:
        description: Ask the cluster how a rollout stands
        args: [*service]
        requires: {tools: [kubectl]}
        cmds: ['kubectl --context {{ stage }} rollout status deploy/{{ service }}']

      logs:
        description: Search a service's log
        args:
          - *service
          - {name: terms, usage: Text to look for, multiple: true}
        flags:
          - {name: level, usage: The levels to show, multiple: true, split: ',', choices: [info, warn, error]}
        script: scripts/logs.sh

  tail:
    heading: Daily work
    description: Show a service's log
    deprecated: use 'service logs'
    args: [*service]
    cmds: [{task: 'service:logs', vars: {service: '{{ service }}'}}]

  db: # all of this holds for each command of the group
    heading: Careful
    description: Database chores
    requires:
      tools: [{name: gzip, hint: install it with your package manager}]
      env: [{name: OPS_DB_HOST, usage: The database's host}]
    prompt: '{{ if stage == "prod" }}This is the prod database. Go on?{{ end }}'
    flags:
      - {name: password, usage: The database's password, secret: true, env: OPS_DB_PASSWORD, persistent: true}
    env: {PGPASSWORD: '{{ password }}'}
    tasks:
      backup:
        description: Dump some tables, or all of them
        flags:
          - {name: table, usage: A table to dump, multiple: true}
          - {name: all, usage: Dump every table, type: bool}
        requires: {one_of: [table, all]}
        cmds:
          - say dumping {{ if all }}everything{{ else }}{{ table }}{{ end }} from "$OPS_DB_HOST"

      restore:
        description: Replace the database with a dump
        args: [{name: dump, usage: The dump to load, type: file}]
        cmds:
          - say "restoring $(basename {{ dump }}) into {{ stage }} on $OPS_DB_HOST"
