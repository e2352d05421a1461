using System.Text.Json;

namespace Snab.EndToEnd.Validating;

public class LintTests
{
    public LintTests() => SnabBinary.RunSliceIfOrdinary();

    private const string Attack = "it's \"$(touch MARK)\" \\n";
    private const int FirstCmdLine = 21;

    private static Project WithCmds(params string[] cmds) =>
        Project
            .WithSnabfile(
                $$"""
                vars:
                  compose: argv compose
                  conf: ~/x
                  home: '{{"{{ environ.HOME }}"}}/x'
                  bin: $HOME/bin
                  opts: -a -b
                  names: a b
                  logs: '*.log'
                  pkgs: a b
                  tag: v$(echo 1)
                  app: /Applications/My App/bin/tool
                  db: {map: {host: h, main: {port: 1} } }
                flags: [{name: v}, {name: n, type: int}, {name: c, choices: [a, b]}, {name: on, type: bool}]
                tasks:
                  t:
                    flags: [{name: word, pattern: '^\w+$'}]
                    cmds:
                {{string.Concat(cmds.Select(cmd => $"      - |\n        {cmd.Replace("\n", "\n        ")}\n"))}}
                """
            )
            .With("../bin/ssh", "#!/bin/sh\nshift\nexec sh -c \"${*:-sh}\"\n")
            .With("../bin/docker", "#!/bin/sh\nshift 2\nexec \"$@\"\n")
            .With("a.log", "");

    private static List<JsonElement> Findings(Project project, params string[] flags) =>
        [
            .. JsonElement
                .Parse(project.Run(["validate", "--json", .. flags]).Stdout)
                .GetProperty("diagnostics")
                .EnumerateArray(),
        ];

    private static string PlaceOf(JsonElement finding) =>
        $"{finding.GetProperty("file")}:{finding.GetProperty("line")}:{finding.GetProperty("column")}";

    [Theory]
    [InlineData("sh -c \"argv {{ v }}\"", "{{ v | shquote }}", "sh -c \"argv {{ v | shquote }}\"")]
    [InlineData(
        "docker exec app bash -euc 'argv {{ v }}'",
        "{{ v | shquote }}",
        "docker exec app bash -euc 'argv {{ v | shquote }}'"
    )]
    [InlineData("$BASH -c 'argv {{ v }}'", "shquote", "$BASH -c 'argv {{ v | shquote }}'")]
    [InlineData("eval argv {{ .v }}", "{{ .v | shquote }}", "eval argv {{ .v | shquote }}")]
    [InlineData("trap 'argv {{ v }}' EXIT", "{{ v | shquote }}", "trap 'argv {{ v | shquote }}' EXIT")]
    [InlineData("ssh host argv {{ v }}", "{{ v | shquote }}", "ssh host argv {{ v | shquote }}")]
    [InlineData("ssh host <<'E'\nargv {{ v }}\nE", "{{ v | shquote }}", "ssh host <<'E'\nargv {{ v | shquote }}\nE")]
    [InlineData("cat <<E | sh\nargv {{ v }}\nE", "{{ v | shquote }}", "cat <<E | sh\nargv {{ v | shquote }}\nE")]
    [InlineData("x={{ v }}; sh -c \"argv $x\"", "$(printf %q \"$x\")", "x={{ v }}; sh -c \"argv $(printf %q \"$x\")\"")]
    [InlineData("ssh host argv \"$SNAB_FLAG_V\"", "printf %q", "ssh host argv \"$(printf %q \"$SNAB_FLAG_V\")\"")]
    [InlineData(
        "ssh host \"argv '{{ v | shquote }}'\"",
        "remove the inner quotes",
        "ssh host \"argv {{ v | shquote }}\""
    )]
    [InlineData(
        "echo '{\"a\": \"{{ v }}\"}'",
        "{{ v | toJson }}",
        "argv \"$(jq -r .a <<< '{\"a\": {{ v | toJson }}}')\""
    )]
    [InlineData("jq -nr '\"<{{ v }}>\"'", "--arg v {{ v }}", "jq -nr --arg v {{ v }} '\"<\" + $v + \">\"'")]
    [InlineData(
        "awk 'BEGIN { print \"<{{ v }}>\" }'",
        "ENVIRON[\"V\"]",
        "V={{ v }} awk 'BEGIN { print \"<\" ENVIRON[\"V\"] \">\" }'"
    )]
    [InlineData(
        "echo '<old>' | sed 's/old/{{ v }}/'",
        "V={{ v }} perl -pe 's/old/$ENV{V}/'",
        "echo '<old>' | V={{ v }} perl -pe 's/old/$ENV{V}/'"
    )]
    [InlineData(
        "python3 -c 'print(\"<{{ v }}>\")'",
        "V={{ v }}",
        "V={{ v }} python3 -c 'import os; print(\"<%s>\" % os.environ[\"V\"])'"
    )]
    [InlineData(
        "#!/usr/bin/env python3\nprint('<{{ v }}>')",
        "SNAB_FLAG_*",
        "#!/usr/bin/env python3\nimport os; print('<%s>' % os.environ['SNAB_FLAG_V'])"
    )]
    [InlineData("printf 'argv %s' {{ v }} | sh", "shquote", "printf 'argv %s' {{ v | shquote }} | sh")]
    [InlineData(
        "printf '{\"a\":\"%s\"}\\n' {{ v }}",
        "no quotes around its %s",
        "argv \"$(printf '{\"a\":%s}' {{ v | toJson }} | jq -r .a)\""
    )]
    [InlineData(
        "echo '{\"a\": \"{{ v | toJson }}\"}'",
        "(\"Hi \" + name) | toJson",
        "jq -r .a <<< '{\"a\": {{ (\"<\" + v + \">\") | toJson }}}'"
    )]
    public void A_callers_text_in_other_code_has_a_hint_that_keeps_it_text(string cmd, string hint, string mended)
    {
        foreach (var tool in ((string[])["jq", "perl", "python3"]).Where(mended.Contains))
            Programs.Require(tool);
        using var faulty = WithCmds(cmd);
        Assert.Contains(
            hint,
            Assert.Single(Findings(faulty)).GetProperty("hint").GetString(),
            StringComparison.Ordinal
        );
        using var project = WithCmds(mended);
        project.Run("validate", "--strict").Is();
        project.Run("t", "--v", Attack).Is($"<{Attack}>");
    }

    [Theory]
    [InlineData("{{ compose }} up", "{{ compose | raw }}", "{{ compose | raw }} up", "<compose><up>")]
    [InlineData("argv {{ opts }}", "{{ opts | raw }}", "argv {{ opts | raw }}", "<-a><-b>")]
    [InlineData("argv {{ pkgs }}", "{{ pkgs | raw }}", "argv {{ pkgs | raw }}", "<a><b>")]
    [InlineData("argv {{ tag }}", "{{ tag | raw }}", "argv {{ tag | raw }}", "<v1>")]
    [InlineData("ls {{ logs }}", "{{ logs | raw }}", "ls {{ logs | raw }}", "a.log")]
    [InlineData(
        "for x in {{ names }}; do argv $x; done",
        "raw",
        "for x in {{ names | raw }}; do argv $x; done",
        "<a>\n<b>"
    )]
    [InlineData("argv \"{{ bin }}\"", "{{ bin | raw }}", "[ \"{{ bin | raw }}\" = ~/bin ]", "")]
    [InlineData("argv {{ conf }}", "{{ environ.HOME }}", "[ {{ home }} = ~/x ]", "")]
    [InlineData("echo {{ db.main.prot }}", "'port'", "echo {{ db.main.port }}", "1")]
    [InlineData("echo {{ .db.hots }}", "'host'", "echo {{ .db.host }}", "h")]
    [InlineData("echo {{ 'a' | string.upcas }}", "'upcase'", "echo {{ 'a' | string.upcase }}", "A")]
    public void A_slip_in_the_authors_own_values_has_a_hint_that_works(
        string cmd,
        string hint,
        string mended,
        string output
    )
    {
        using var faulty = WithCmds(cmd);
        Assert.Contains(
            hint,
            Assert.Single(Findings(faulty)).GetProperty("hint").GetString(),
            StringComparison.Ordinal
        );
        using var project = WithCmds(mended);
        project.Shell("snab validate --strict && snab t").Is(output);
    }

    [Fact]
    public void Correct_cmds_draw_no_warning()
    {
        using var project = WithCmds(
            "sh -c 'echo \"$1\" \"$SNAB_FLAG_V\"' _ {{ v }}",
            "ssh -p {{ v }} {{ v }} \"cat {{ v | shquote }} {{ n }} {{ c }} {{ word }} {{ conf }}\"",
            "bash script.sh -c {{ v }}; eval \"$(tool {{ v }} \"$SNAB_FLAG_V\")\"; echo sh -c {{ v }}",
            "docker compose watch {{ v }}; echo {{ v }} | ssh host 'cat > f'",
            "f={{ v }}; trap 'rm \"$f\"' EXIT",
            "jq --arg v {{ v }} '.[$v]' {{ v }}; jq {{ v }} f; awk -v x={{ v }} '{print x}' {{ v }}; sed -n 1p {{ v }}",
            "git commit -m {{ names }}; go build -ldflags {{ opts }}; find . -name {{ logs }}; {{ app }}; scp f h:{{ conf }}",
            "echo $(( {{ v }} + {{ n }} )) {{ db?.nope }} {{ date.now }} {{ v | raw }}",
            "{{ for object in [db] }}echo {{ object.host }}{{ end }}",
            "shopt -s extglob\nls !(a)",
            "#!/usr/bin/env python3\nprint({{ n }} + {{ v }})"
        );
        project.Run("validate", "--strict").Is();
    }

    [Theory]
    [InlineData("touch ran\nif true; then echo {{ v }}", 1, "bash cannot parse")]
    [InlineData("touch ran\n{{ if on }}\ntrue\n{{ else }}\necho (\n{{ end }}", 4, "bash cannot parse")]
    [InlineData("touch ran |", 0, "bash cannot parse")]
    [InlineData("cat <<E\n  E", 1, "here-document")]
    [InlineData("touch ran\necho $(( {{ c }} ))", 1, "every run would be refused")]
    [InlineData("#!/usr/bin/env python3\nprint({{ c }})", 1, "every run would be refused")]
    public void A_cmd_that_cannot_work_is_found_at_its_line_and_not_run(string cmd, int line, string reason)
    {
        using var project = WithCmds(cmd);
        project.Run("validate").Is().Says($".snab.yml:{FirstCmdLine + line}:", reason);
        project.Run("validate", "--strict").Fails(78, reason);
        Assert.False(project.Has("ran"));
    }

    [Theory]
    [InlineData("t: {cmds: [{}]}", "is empty")]
    [InlineData("t: {cmds: []}", "nothing to run")]
    [InlineData("t: {flags: [{name: a, choices: []}], cmds: [pwd]}", "'choices' is empty")]
    [InlineData("t: {args: [{name: a}], status: ['eval {{ a }}'], cmds: [pwd]}", "code for eval")]
    [InlineData(
        "t: {args: [{name: a}], vars: {b: 'x {{ a }}', c: {sh: 'eval {{ b }}'}}, cmds: [pwd]}",
        "code for eval"
    )]
    [InlineData(
        "t: {args: [{name: a, multiple: true}], cmds: [{for: {var: a}, cmd: 'eval {{ ITEM }}'}]}",
        "code for eval"
    )]
    [InlineData("t: [{cmd: pwd, capture: r}, 'echo {{ r.stdot }}']", "'stdout'")]
    public void Other_places_than_a_cmds_text_are_checked(string task, string warning)
    {
        using var project = Project.WithSnabfile($"tasks:\n  {task}");
        project.Run("validate").Is().Says(".snab.yml:4:", "warning", warning);
    }

    [Fact]
    public void A_comment_silences_its_line_the_next_or_a_whole_cmd()
    {
        using var project = Project.WithSnabfile(
            """
            flags: [{name: v}]
            tasks:
              t:
                - eval {{ v }} # snab: ignore
                - eval {{ v }}
                - | # snab: ignore
                  true
                  eval {{ v }}
                - |
                  # snab: ignore
                  eval {{ v }}
                  eval {{ v }}
            """
        );
        Assert.Equal([".snab.yml:7:15", ".snab.yml:14:15"], Findings(project).Select(PlaceOf));
    }

    [Fact]
    public void Json_has_errors_too_and_keeps_the_exit_code()
    {
        using var project = Project.WithSnabfile("tasks: {t: 'echo {{ nope }}'}");
        project.Run("validate", "--json").Is(stderr: "", exitCode: 78);
        var finding = Assert.Single(Findings(project));
        Assert.Equal(("error", ".snab.yml:3:21"), (finding.GetProperty("severity").GetString(), PlaceOf(finding)));
    }

    [Fact]
    public void Shellchecks_findings_are_at_their_places_and_none_is_about_a_value()
    {
        Programs.Require("shellcheck");
        using var project = Project
            .WithSnabfile(
                """
                flags: [{name: v}]
                tasks:
                  t:
                    - |
                      cd {{ v }}-{{ environ.NOPE }}
                      {{ if v }}
                      echo '{{ v }}' $(( {{ v }} )) $1
                      {{ end }}
                    - script: job.sh
                """
            )
            .With("job.sh", "#!/bin/sh\ntrue\necho $1\n");
        Assert.Empty(Findings(project));
        Assert.Equal([".snab.yml:9:37", "job.sh:3:6"], Findings(project, "--shellcheck").Select(PlaceOf));
        Assert.Empty(Findings(project.With(".shellcheckrc", "disable=SC2086\n"), "--shellcheck"));
        project.Shell("PATH=/none $(command -v snab) validate --shellcheck").Fails(1, "shellcheck was not found");
    }

    [Fact]
    public void Another_tools_file_is_not_imported_as_a_Makefile()
    {
        using var project = Project.WithSnabfile("import: [justfile]").With("justfile", "deploy STAGE:\n  echo\n");
        project.Run("--list").Is("").Says("warning", "neither a Makefile");
    }

    [Theory]
    [InlineData("sh -c \"echo $2\"", "text in $2 becomes code for sh", "sh -c \"echo $1\"")]
    [InlineData("ssh host cat \"$@\"", "{{ args | shquote }}", "ssh host cat {{ args | shquote }}")]
    public void An_arg_is_followed_by_its_number_too(string cmd, string says, string sound)
    {
        static Project With(string cmd) =>
            Project.WithSnabfile(
                $"tasks:\n  t:\n    args: [{{name: n, type: int}}, {{name: text}}]\n    cmd: |\n      {cmd}"
            );
        using Project faulty = With(cmd),
            mended = With(sound);
        faulty.Run("validate", "--strict").Fails(78, says);
        mended.Run("validate", "--strict").Is();
    }

    [Theory]
    [InlineData("t: {flags: [{name: g, pattern: '^https://'}], cmds: ['sh -c \"echo {{ g }}\"']}", 1)]
    [InlineData("t: {flags: [{name: g, pattern: '^v\\S+$'}], cmds: ['sh -c \"echo {{ g }}\"']}", 1)]
    [InlineData("t: {flags: [{name: g, pattern: '^v\\d+\\.[0-9.]+$'}], cmds: ['sh -c \"echo {{ g }}\"']}", 0)]
    [InlineData("t: {env: {F: '{{ v }}'}, cmds: ['sh -c \"echo $F\"']}", 1)]
    [InlineData("t: {env: {F: '{{ v }}'}, cmds: [\"sh -c 'echo $F'\"]}", 0)]
    [InlineData("t: {flags: [{name: g, env: G}], cmds: ['sh -c \"echo $G\"']}", 1)]
    [InlineData("t: [{task: u, vars: {X: '{{ v }}'}}], u: 'sh -c \"echo {{ X }}\"'", 1)]
    [InlineData("t: [{task: u, vars: {X: fixed}}], u: 'sh -c \"echo {{ X }}\"'", 0)]
    [InlineData("'w-*': 'sh -c \"echo {{ MATCH[0] }}\"'", 1)]
    [InlineData(
        "t: {flags: [{name: c, choices: [a, b]}], cmds: ['{{ if c == \"b\" }}sh -c \"echo {{ v }}\"{{ end }}']}",
        1
    )]
    [InlineData("t: 'printf \"echo %q\" {{ v }} | bash'", 0)]
    [InlineData("t: 'sed --expression=\"s/a/{{ v }}/\" f'", 1)]
    public void A_callers_text_is_followed_on_its_way_to_other_code(string tasks, int warnings)
    {
        using var project = Project.WithSnabfile($"flags: [{{name: v}}]\ntasks: {{{tasks}}}");
        Assert.Equal(
            Enumerable.Repeat(true, warnings),
            Findings(project)
                .Select(one => $"{one.GetProperty("message")}".Contains("becomes code", StringComparison.Ordinal))
        );
    }
}
