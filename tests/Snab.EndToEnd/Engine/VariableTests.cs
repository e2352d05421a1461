namespace Snab.EndToEnd.Engine;

public class VariableTests
{
    [Fact]
    public void A_command_variable_runs_only_when_used_and_once_for_each_folder()
    {
        using var project = Project.WithSnabfile(
            """
            vars: {unused: {sh: touch touched}}
            tasks:
              t: [{task: here, vars: {d: a}}, {task: here, vars: {d: a}}, {task: here, vars: {d: b}}]
              here: {dir: '{{ d }}', vars: {p: {sh: 'echo >> ../runs; basename "$PWD"'}}, cmds: ['echo {{ p }}']}
            """
        );
        project.Run("t").Is("a\na\nb");
        Assert.Equal((false, "\n\n"), (project.Has("touched"), project.Read("runs")));
    }

    [Fact]
    public void A_failed_command_variable_is_located_and_gives_its_code()
    {
        using var project = Project.WithSnabfile("vars: {v: {sh: exit 4}}\ntasks: {t: 'echo {{ v }}'}");
        project.Run("t").Fails(4, ".snab.yml:3:8");
    }

    [Fact]
    public void The_file_wins_over_the_environment_and_dotenv_only_fills_gaps()
    {
        using var project = Project
            .WithSnabfile(
                "dotenv: [first.env, missing.env, second.env]\nenv: {A: file}\ntasks: {t: {requires: {vars: [C]}, env: {B: task}, cmds: ['echo $A $B {{ C }} $D {{ environ.E }}']}}"
            )
            .With("first.env", "A=x\nC=first\nD=x")
            .With("second.env", "C=x\nE=second");
        project.Shell("A=os B=os D=os snab t").Is("file task first os second");
    }

    [Fact]
    public void An_include_is_a_group_that_keeps_its_variables_and_flags()
    {
        using var project = Project
            .WithSnabfile(
                "vars: {x: root}\nincludes: {db: {snabfile: db, aliases: [d], vars: {y: given}, excludes: [drop]}}\ntasks: {t: ['echo {{ x }}', {task: 'db:up'}], r: echo r}"
            )
            .With(
                "db/.snab.yml",
                """
                schema_version: '1'
                description: Database
                default: up
                flags: [{name: url, value: u}]
                vars: {x: child, y: own}
                tasks:
                  up: {deps: [':r'], dir: ., cmds: ['echo {{ x }} {{ y }} {{ url }} $(basename "$PWD")']}
                  drop: echo dropped
                """
            );
        project.Run("t").Is("root\nr\nchild given u db");
        project.Run("d", "--url", "v").Is("r\nchild given v db");
        project.Run("--help").Prints("db, d", "Database");
        project.Run("db", "drop").Fails(2);
    }

    [Theory]
    [InlineData("{{ if s }}y{{ else }}n{{ end }}{{ if zero || none }}y{{ end }}{{ if [] }}y{{ end }}", "n")]
    [InlineData("{{ unset == '' }} {{ unset != '' }} {{ unset ?? 'd' }} {{ unset | default 'e' }}", "true false d e")]
    [InlineData("{{ '10' > 9 }} {{ 2 <= '1.5' }} {{ 'a' < 'b' }} {{ 1 < 2 }}", "true false true true")]
    [InlineData("{{ eq .unset \"\" }} {{ lt .unset 1 }} {{ .When }}", "true true w")]
    [InlineData(
        "{{ 'a b' | string.split ' ' | array.reverse | array.join '+' }} {{ math.round 2.567 1 }} {{ 'ax' | regex.replace 'x' 'y' }} {{ '<' | html.escape }}",
        "b+a 2.6 ay &lt;"
    )]
    [InlineData(
        "{{ [1, {a: 'b'}] | object.to_json }} {{ ('{\"k\": 2}' | object.from_json).k }} {{ {a: 1} | object.keys }}",
        "[1,{\"a\":\"b\"}] 2 a"
    )]
    [InlineData(
        "{{ d = date.parse '2024/03/09'; d | date.add_days 1 | date.to_string '%F' }} {{ d.year }} {{ (timespan.from_days 1).total_hours }} {{ date }}",
        "2024-03-10 2024 24 mine"
    )]
    [InlineData(
        "{{ for i in 1..3 }}{{ i }}{{ if !for.last }},{{ end }}{{ end }} {{ os == OS }} {{ environ.NOPE }}",
        "1,2,3 true"
    )]
    public void Both_syntaxes_work_in_a_Snabfile(string template, string stdout)
    {
        using var project = Project.WithSnabfile(
            $"vars: {{s: '', zero: 0, none: [], unset: ~, when: w, date: mine}}\ntasks:\n  t: |\n    echo {template}"
        );
        project.Run("t").Is(stdout, "");
    }

    [Fact]
    public void Trimming_takes_none_of_Scribans_functions_away()
    {
        SnabBinary.RequireNative();
        using var project = Project.WithSnabfile(
            """
            tasks:
              t: |
                {{ for group in [array, date, html, math, object, regex, string, timespan] }}
                echo {{ object.keys group | array.sort }}
                {{ end }}
                echo {{ string.slice 'abcd' 1 2 }} {{ string.index_of 'abc' 'c' }} {{ object.has_key {a: 1} 'a' }}
            """
        );
        var ordinary = Project.Finish(project.Start(SnabBinary.OrdinaryBuild, "t")).Prints("bc 2 true");
        project.Run("t").Is(ordinary.Stdout);
    }

    [Theory]
    [InlineData("{{ when }}", "write {{ .when }}")]
    [InlineData("{{ 'x' > 1 }}", "compares a number with text")]
    [InlineData("{{ dry-run }}", "did you mean 'dry_run'?")]
    [InlineData("{{ m.kye }}", "did you mean 'key'?")]
    [InlineData("{{ .m.kye }}", "did you mean 'key'?")]
    [InlineData("{{ object.eval 'x' }}", "eval")]
    [InlineData("{{ while true }}{{ end }}", "limit")]
    [InlineData("{{ x = 'a'; for i in 1..99; x = x + x; end }}", "limit")]
    public void A_faulty_template_is_located(string template, string says)
    {
        using var project = Project.WithSnabfile(
            $"vars: {{when: w, dry_run: x, m: {{map: {{key: 1}}}}}}\ntasks:\n  t: |\n    echo {template}"
        );
        project.Run("t").Fails(78, ".snab.yml:6:", says);
    }
}
