# A go-task file in which one task has gained typed flags. The others run as they always did.
version: '3'
name: rel # the name that `snab install` gives it

vars:
  APP: shop

tasks:
  test:
    desc: Run the tests
    cmds:
      - echo "testing {{.APP}}"

  # With go-task this was `task release VERSION=1.2.0 NOTES=…`, unchecked and pasted into the shell.
  release:
    desc: Tag a release
    deps: [test]
    args:
      - {name: version, usage: The new version, pattern: '^\d+\.\d+\.\d+$'}
    flags:
      - {name: notes, usage: What changed, value: No notes}
      - {name: draft, usage: Do not publish it, type: bool}
    cmds:
      - echo "{{if .draft}}drafted{{else}}released{{end}} {{.APP}} {{.version}}:" {{.notes}}
