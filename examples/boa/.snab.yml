# The basics, in SnaB's format. Try: snab foo --name Ann
schema_version: '0.2'
name: boa
version: 1.0.0
description:
  short: A small example program
  long: boa shows flags, subcommands, folders and forwarded arguments.

tasks:
  foo:
    description:
      short: Greet someone
      long: Greet someone, by default Max.
      example: boa foo --name Ann --loud
    flags:
      - {name: name, shorthand: n, usage: Who to greet, value: Max}
      - {name: loud, usage: Add an exclamation mark, type: bool}
    cmds:
      - echo "Hello, {{ .name }}{{ if .loud }}!{{ end }}"

  words:
    description:
      short: Print each argument on a line
      example: boa words 'one word' -- --another
    cmds:
      # In this format the caller's words are added to each cmd, whole.
      - printf '%s\n'

  cat:
    description:
      short: Commands about folders

  kit:
    parent: cat
    description:
      short: Print the folder that you are in
    cmds: [pwd]

  home:
    parent: cat
    description:
      short: Print the folder of boa's own file
    dir: .
    cmds: [pwd]
