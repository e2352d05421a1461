# An operations CLI: nested commands, typed flags, completion from a command, and a confirmation.
# The scripts only print what they would do; put your own in their place.
schema_version: '1'
name: ops
version: 2.3.0
description: Operate the shop
files: [scripts, services.txt] # what `snab pack` carries along

flags:
  - {name: stage, shorthand: s, usage: Where to act, choices: [dev, staging, prod], value: dev, env: OPS_STAGE}

env:
  STAGE: '{{ stage }}'

tasks:
  service:
    description: Work with services
    aliases: [svc]
    tasks:
      list:
        description: List the services
        cmds: ['cat {{ snabfileDir }}/services.txt']

      deploy:
        description:
          short: Roll out a release
          long: Roll out a release of one service. In prod it asks first, unless --yes is given.
          example: ops service deploy cart v1.4.2 --replicas 3 --stage prod
        args:
          - &service
            name: service
            usage: The service
            complete: {sh: 'cat {{ snabfileDir }}/services.txt'}
          - {name: release, usage: The release's tag, pattern: '^v\d+\.\d+\.\d+$'}
        flags:
          - {name: replicas, shorthand: r, usage: How many copies to run, type: int, min: 1, max: 20, value: 2}
          - {name: wait, usage: How long to wait for them, type: duration, value: 5m}
        preconditions:
          - sh: grep -qxF -- {{ service }} {{ snabfileDir }}/services.txt
            msg: "{{ service }} is not a service; 'ops service list' shows them"
        prompt: '{{ if stage == "prod" }}Deploy {{ service }} {{ release }} to prod?{{ end }}'
        cmds:
          - '{{ snabfileDir }}/scripts/deploy.sh {{ service }} {{ release }} {{ replicas }} {{ wait }}'

      logs:
        description: Search a service's log
        args:
          - *service
          - {name: terms, usage: Text to look for, multiple: true}
        cmds:
          - '{{ snabfileDir }}/scripts/logs.sh {{ service }} {{ terms }}'

  db:
    description: Database chores
    flags:
      - {name: password, usage: The database's password, secret: true, env: OPS_DB_PASSWORD, persistent: true}
    tasks:
      restore:
        description: Replace the database with a dump
        args: [{name: dump, usage: The dump to load, type: file}]
        prompt: This erases the {{ stage }} database. Go on?
        env: {PGPASSWORD: '{{ password }}'}
        cmds:
          - echo "restoring $(basename {{ dump }}) into $STAGE"
