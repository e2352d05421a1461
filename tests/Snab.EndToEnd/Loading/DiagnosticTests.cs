namespace Snab.EndToEnd.Loading;

public class DiagnosticTests
{
    public DiagnosticTests() => SnabBinary.RunSliceIfOrdinary();

    [Fact]
    public void An_error_shows_its_place_its_line_a_caret_and_the_mend()
    {
        using var project = Project.WithSnabfile("tasks:\n  t:\n    cmd_s: [echo x]");
        project
            .Run("t")
            .Is(
                "",
                """
                .snab.yml:5:5: error: unknown key 'cmd_s'
                  5 |     cmd_s: [echo x]
                    |     ^^^^^
                  hint: did you mean 'cmds'?
                """,
                exitCode: 78
            );
    }

    [Fact]
    public void One_run_reports_every_error()
    {
        using var project = Project.WithSnabfile(
            "tasks:\n  a: {flags: [{name: n, type: integr}]}\n  b: {deps: [nope]}\n  c: {cmds: ['echo {{ zz }}']}\n  d: {parent: e}"
        );
        project.Run("a").Fails(78, ".snab.yml:4:", ".snab.yml:5:", ".snab.yml:6:", ".snab.yml:7:");
    }

    [Theory]
    [InlineData("cmds:\n      - echo status: ok", "6:9", "quotes")]
    [InlineData("cmds:\n      - echo a: b: c", "6:", "quotes")]
    [InlineData("cmd: echo status: ok", "5:21", "quotes")]
    [InlineData("cmds:\n      - {{ x }}", "6:9", "starts with {{")]
    [InlineData("cmds:\n      - {{ x }} more", "6:9", "starts with {{")]
    [InlineData("cmds: [echo {{ x }}]", "5:17", "quotes")]
    [InlineData("cmds:\n\t- echo", "6:1", "tab")]
    [InlineData("cmds: [a]\n    cmds: [b]", "6:5", "already defined on line 5")]
    [InlineData("cmds: ['echo]", "5:12", "never closed")]
    [InlineData("cmds: [\"grep \\d\"]", "5:", "backslash")]
    [InlineData("cmds:\n      - ! grep x y", "6:9", "leading !")]
    [InlineData("desc:\u00A0x\n    cmds: [a]", "5:10", "no-break space")]
    [InlineData("cmds: [a]\n```", "6:1", "code fence")]
    [InlineData("sources: [*.c]", "5:15", "quotes")]
    [InlineData("cmds: [\"docker inspect -f '{{.Id}}'\"]", "5:34", "template: false")]
    [InlineData("cmds: ['echo {{ x']", "5:", "does not parse")]
    [InlineData("cmds: ['echo {{ if .os }}']", "5:21", "{{end}}")]
    [InlineData("cmds:\n      - |\n        echo {{ os }}\n        echo {{ oss }}", "8:17", "did you mean 'os'?")]
    [InlineData("flags: {name: x}", "5:12", "must be a list")]
    [InlineData("cmd: echo \"a #b\"", "5:18", "start of a comment")]
    [InlineData("cmds:\n      - \"echo a\n      - \"echo b\"", "6:9", "never closed")]
    [InlineData("description: x\n     cmds: [ls]", "6:", "indentation")]
    [InlineData("flags: [{name: x, usage: Who, or nobody}]", "5:35", "a comma ends a value")]
    [InlineData("flags: [{name: x, usage: {sh: date}}]", "5:30", "not a map")]
    [InlineData("args: [file]", "5:12", "{name: file}")]
    [InlineData("cmd: echo {{ os | uper }}", "5:23", "did you mean 'upper'?")]
    [InlineData("cmd: echo {{ date }}", "5:18", "unknown name 'date'")]
    [InlineData("silent: maybe", "5:13", "true or false")]
    [InlineData("timeout: 5", "5:14", "like 300ms")]
    [InlineData("platforms: [linx]", "5:17", "did you mean 'linux'?")]
    [InlineData("silent: 3", "5:13", "hint: write true or false\n")]
    [InlineData("deps: [t]", "5:12", "cycle: t -> t")]
    [InlineData("flags: [{name: a}, {name: a}]", "5:31", "clashes")]
    [InlineData("flags: [{name: a, shorthand: x}, {name: b, shorthand: x}]", "5:45", "already taken")]
    [InlineData("flags: [{name: a, shorthand: xy}]", "5:34", "one letter")]
    [InlineData("flags: [{name: a, type: int, value: x}]", "5:20", "whole number")]
    [InlineData("flags: [{name: a, min: 1}]", "5:20", "cannot bound")]
    [InlineData("flags: [{name: a, pattern: '('}]", "5:20", "regular expression")]
    [InlineData("flags: [{name: a, needs: [b]}]", "5:20", "not a flag here")]
    [InlineData("args: [{name: a, multiple: true}, {name: b, value: x}]", "5:46", "can follow")]
    [InlineData("aliases: [u]\n  u: {}", "6:3", "already taken")]
    [InlineData("parent: u\n  u: {parent: t}", "5:13", "cycle")]
    public void A_slip_is_named_where_it_is(string task, string place, string says)
    {
        using var project = Project.WithSnabfile($"tasks:\n  t:\n    {task}");
        project.Run("validate").Fails(78, $".snab.yml:{place}", says);
    }

    [Fact]
    public void Validate_warns_of_a_variables_second_source()
    {
        using var project = Project.WithSnabfile(
            "tasks:\n  t: {vars: {a: {value: 2, sh: echo 1}}, cmd: 'echo {{ a }}'}"
        );
        project.Run("validate").Is().Says("'value' has no effect beside 'sh'");
        project.Run("t").Is("1", "");
    }

    [Theory]
    [InlineData("date.to_string date.now '%B' 'fr-FR'", "only in English")]
    [InlineData("math.format 1.5 'N1' 'de-DE'", "only in English")]
    [InlineData("[1][5]", "`[…]`")]
    public void A_template_fault_is_not_told_in_the_runtimes_words(string expression, string says)
    {
        using var project = Project.WithSnabfile($"tasks:\n  t: |\n    echo {{{{ {expression} }}}}");
        project.Run("t").Fails(78, ".snab.yml:5:", says);
    }

    [Fact]
    public void A_fault_in_a_later_cmd_or_a_dependency_stops_the_run_before_it_starts()
    {
        using var project = Project.WithSnabfile(
            "tasks:\n  t: {cmds: [touch ran, {task: u}]}\n  u: {cmds: ['echo {{ nope }}']}\n  v: echo fine"
        );
        project.Run("t").Fails(78, "nope");
        Assert.False(project.Has("ran"));
        project.Run("v").Is("fine");
    }

    [Fact]
    public void A_fault_is_found_in_the_last_of_many_tasks_of_one_shape()
    {
        var tasks = Enumerable
            .Range(1, 50)
            .Select(i => $"  t{i}: {{run: {(i < 50 ? "once" : "onec")}, cmds: [echo {i}]}}\n");
        using var project = Project.WithSnabfile("tasks:\n" + string.Concat(tasks));
        project.Run("t1").Fails(78, ".snab.yml:53:", "did you mean 'once'?");
    }

    [Fact]
    public void A_newer_format_asks_for_an_upgrade()
    {
        using var project = new Project().With(".snab.yml", "schema_version: 2\nfuture: true\n");
        project.Run("t").Fails(78, "upgrade snab").Lacks("future");
    }

    [Theory]
    [InlineData("python3 -c 'print(\"a: \" + \"[\" * 100000)'", "100 levels")]
    [InlineData(
        "echo 'a0: &a0 [x,x,x,x]'; for i in $(seq 40); do p=*a$((i-1)); echo \"a$i: &a$i [$p,$p,$p,$p]\"; done",
        "aliases expand"
    )]
    [InlineData("yes '# padding' | head -c 17000000", "16 MiB")]
    public void A_file_past_the_limits_is_refused(string writer, string says)
    {
        Programs.Require("python3");
        using var project = new Project();
        project.Shell($"({writer}) > .snab.yml; snab t").Fails(78, says);
    }
}
