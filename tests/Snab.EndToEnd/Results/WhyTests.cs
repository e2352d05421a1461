using System.Text.Json;

namespace Snab.EndToEnd.Results;

public class WhyTests
{
    private const string Build = """
        vars: {level: one}
        tasks:
          build:
            flags: [{name: mode, value: fast}]
            env: {CC: '{{ environ.WANTED_CC ?? "cc" }}'}
            sources: ['*.c']
            generates: [app]
            status: [test ! -e stale]
            cmds: ['cat *.c > app; : {{ mode }} {{ level }}', test ! -e fail]
        """;

    [Theory]
    [InlineData("true", "", "build is up to date")]
    [InlineData("rm -r .snab", "", "build would run\n  never ran")]
    [InlineData("echo 2 > a.c; mv b.c c.c", "", "build would run\n  changed: a.c\n  added: c.c\n  removed: b.c")]
    [InlineData("touch {1..7}.c", "", "build would run\n  added: 1.c, 2.c, 3.c, 4.c, 5.c and 2 more")]
    [InlineData("rm app; touch stale", "", "build would run\n  failed status: test ! -e stale\n  missing output: app")]
    [InlineData(
        "true",
        "--mode slow --set level=2",
        "build would run\n  different flag: --mode\n  different variable: level"
    )]
    [InlineData("export WANTED_CC=clang", "", "build would run\n  different environment variable: CC")]
    [InlineData(
        "sed -i.bak 's/-e fail/-f fail/' .snab.yml",
        "",
        "build would run\n  different cmd: 2 (test ! -f fail)"
    )]
    [InlineData("touch fail; snab --force build", "", "build would run\n  its last run failed, or was stopped")]
    public void It_names_the_reason(string change, string words, string wanted)
    {
        using var project = Sources(Project.WithSnabfile(Build));
        project.Shell($"snab build; {change}; snab --why build {words}").Is(wanted);
    }

    [Fact]
    public void Verbose_gives_the_reason_in_one_line_and_json_gives_every_name()
    {
        using var project = Sources(Project.WithTaskfile("tasks: {build: {sources: ['*.c'], cmds: [touch ran]}}"));
        var json = project.Shell("snab build; rm ran; touch {1..7}.c; snab --why --json build").Is().Stdout;
        var task = JsonDocument.Parse(json).RootElement.GetProperty("tasks")[0];
        Assert.Equal("run", task.GetProperty("verdict").GetString());
        Assert.Equal(7, task.GetProperty("reasons")[0].GetProperty("names").GetArrayLength());
        Assert.False(project.Has("ran"));
        project.Shell("rm [2-7].c b.c; snab -v build").Is().Says("task: \"build\" runs: added: 1.c; removed: b.c\n");
    }

    [Fact]
    public void It_follows_deps_and_calls_and_leaves_no_trace()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              all: {deps: [link], cmds: [{task: off}, {task: inner}, {task: guarded}]}
              link: {deps: [compile], sources: [a.o], cmds: [{task: note}]}
              compile: {sources: [a.c], generates: [a.o], cmds: [cp a.c a.o]}
              note: 'true'
              off: {if: 'false', cmds: ['true']}
              inner: {dir: new, status: [test -e x], cmds: [touch x]}
              guarded: {preconditions: [{sh: test -e key, msg: no key}], cmds: ['true']}
            """
        );
        project
            .With("a.c", "1")
            .Shell("snab link; snab --why link; echo 2 > a.c; cp -a . ../before; snab --why all; diff -r . ../before")
            .Is(
                $"""
                compile is up to date
                link is up to date
                note would be skipped
                  the cmds of link would not run
                compile would run
                  changed: a.c
                link may run
                  its inputs may be changed first by: compile
                note may run
                  it has no sources or status
                  it is called only if link runs
                all would run
                  it has no sources or status
                off would be skipped
                  its 'if' fails
                inner may run
                  cannot tell before the run: the folder {project.Root}/new does not exist yet
                guarded would fail
                  failed precondition: no key
                """
            );
    }

    [Fact]
    public void It_goes_through_the_runs_own_gates()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              login: {run: once, cmds: [echo in]}
              both: {deps: [{task: login, vars: {who: a}}, {task: login, vars: {who: b}}]}
              tool: {requires: {tools: [no-such-tool]}, cmds: [echo]}
              ship: {deps: [login, tool], cmds: [echo]}
            """
        );
        string Heads(string words) => project.Shell($"snab --why {words} | grep -v '^ '").Is().Stdout;
        Assert.Equal("login would run\nboth would run\n", Heads("both"));
        Assert.Equal("tool would fail\nship would be skipped\nlogin would be skipped\n", Heads("ship"));
        Assert.Equal("ship would run\n", Heads("--no-deps ship"));
    }

    [Fact]
    public void A_secret_is_neither_printed_nor_stored()
    {
        using var project = Sources(
            Project.WithSnabfile(
                "tasks: {b: {flags: [{name: key, secret: true}], sources: [a.c], status: ['test -n {{ key }}'], cmds: [': {{ key }}']}}"
            )
        );
        project
            .Shell(
                "snab b --key hunter2; snab --why --json b --key hunter3; snab -v b --key hunter3; ! grep -r hunter .snab ~"
            )
            .Is()
            .Prints("different flag: --key")
            .Lacks("hunter");
    }

    [Fact]
    public void State_without_a_record_counts_and_is_vague_once()
    {
        using var project = Sources(Project.WithSnabfile(Build));
        project.Shell("snab build; rm .snab/*.inputs; snab --status build").Is();
        project.Shell("echo 2 > a.c; snab --why build").Is().Prints("its inputs differ from those on record");
        project.Shell("snab build; echo 3 > a.c; snab --why build").Is().Prints("changed: a.c");
    }

    [Fact]
    public void The_new_words_are_left_to_a_file_that_uses_them()
    {
        using var snabfile = Project.WithSnabfile(
            "default: say\ntasks: {say: {flags: [{name: why, type: bool}], args: [{name: word}], cmds: ['echo {{ why }} {{ word }}']}}"
        );
        snabfile.Shell("snab graph; snab --why cache; snab origin graph").Is("false graph\ntrue cache\nsay");
        using var taskfile = Project.WithTaskfile(
            """
            silent: true
            tasks:
              default: {flags: [{name: cache, type: bool, value: true}], cache: [mine], cmds: ['echo {{.cache}}']}
              graph: echo own
            """
        );
        taskfile.Shell("snab --no-cache; snab graph").Is("false\nown");
    }

    private static Project Sources(Project project) => project.With("a.c", "1").With("b.c", "1");
}
