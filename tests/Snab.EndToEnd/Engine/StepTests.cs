namespace Snab.EndToEnd.Engine;

public class StepTests
{
    public StepTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData(
        "[{defer: 'echo one {{ EXIT_CODE }}'}, {defer: exit 9}, {defer: echo two}, exit 4, {defer: echo never}]",
        "two\none 4",
        4
    )]
    [InlineData(
        "[{cmd: 'echo o; echo e >&2; exit 3', capture: r, ignore_error: true}, 'argv {{ r.stdout }} {{ r.stderr }} {{ r.exit_code }} {{ r.success }}']",
        "<o><e><3><false>",
        0
    )]
    [InlineData("[{cmd: 'echo o; exit 3', capture: r}, echo never]", "", 3)]
    [InlineData("[{cmd: 'echo o; echo e >&2', quiet: true}]", "", 0)]
    [InlineData(
        "[{cmd: 'until test -e go; do sleep 0.05; done; echo late; exit 6', background: true}, echo early; touch go]",
        "early\nlate",
        6
    )]
    [InlineData("[{cmd: sleep 300, background: true}, exit 2]", "", 2)]
    [InlineData("[{for: [a, b c], cmd: 'argv {{ ITEM }}', if: 'test {{ ITEM }} != a'}]", "<b c>", 0)]
    [InlineData("[{for: {matrix: {x: [1, 2], y: [a]}}, cmd: 'echo {{ ITEM.x }}{{ ITEM.y }}'}]", "1a\n2a", 0)]
    [InlineData(
        "{vars: {m: {map: {k: v}}}, cmds: [{for: {var: m, as: one}, cmd: 'echo {{ KEY }}={{ one }}'}]}",
        "k=v",
        0
    )]
    [InlineData("{ignore_error: true, cmds: [exit 1, {cmd: echo no, platforms: [plan9]}, echo on]}", "on", 0)]
    [InlineData("{if: 'false', cmds: [exit 1]}", "", 0)]
    public void Each_kind_of_step_does_what_it_says(string task, string stdout, int exitCode)
    {
        using var project = Project.WithSnabfile($"tasks: {{t: {task}}}");
        project.Run("t").Is(stdout, "", exitCode);
    }

    [Fact]
    public void A_dry_run_leaves_no_folder_behind()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {dir: old/new/inner, vars: {v: {sh: echo 1}}, status: [test -e x], cmds: ['echo {{ v }}']}}"
        );
        project.Shell("mkdir old; snab --dry t; find old").Is("old", "[t] echo 1");
    }

    [Fact]
    public void A_report_tells_the_outcome_after_the_retries()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: [{cmd: 'echo >> n; test $(wc -l < n) = 3', retry: 2, report: Up}, {cmd: 'echo try; false', retry: 1, report: Down}]}"
        );
        project.Run("t").Is("try\ntry", exitCode: 1).Says("Up … [ ok ]", "Down … [fail]");
    }

    [Fact]
    public void A_cmd_that_times_out_is_tried_again()
    {
        // On a busy machine a try that would succeed can time out too, so there are many to spare.
        using var project = Project.WithSnabfile(
            """
            tasks:
              recovers: [{cmd: 'test -e tried || { touch tried; sleep 300; }', timeout: 500ms, retry: 50}, echo on]
              hangs: [{cmd: sleep 300, timeout: 100ms, retry: 2}, echo never]
            """
        );
        project.Run("recovers").Is("on").Says("trying again (1 of 50)");
        project.Run("hangs").Fails(124, "trying again (1 of 2)", "trying again (2 of 2)", "timed out").Lacks("(3 of");
    }

    [Fact]
    public void Setup_and_teardown_surround_the_named_task_only()
    {
        using var project = Project.WithSnabfile(
            "default: t\nsetup: ['test -z \"$STOP\"', 'echo up {{ taskName }}']\nteardown: [echo down]\ntasks: {t: {deps: [d], cmds: [exit 5]}, d: echo dep}"
        );
        project.Run().Is("up t\ndep\ndown", exitCode: 5);
        project.Shell("STOP=1 snab t").Fails(1);
    }

    [Fact]
    public void A_guard_holds_even_with_force()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {preconditions: [{sh: test -e ok, msg: make ok first}], cmds: [echo ran]}, u: {prompt: 'Sure?', cmds: [echo ran]}}"
        );
        project.Run("--force", "t").Fails(1, "make ok first");
        project.Run("--force", "u").Fails(1, "terminal");
        project.Run("--yes", "u").Is("ran");
    }

    [Fact]
    public void Verbosity_adds_the_cmds_and_their_times_on_stderr()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {args: [{name: a}], cmds: ['echo {{ a }}'], log: {start: go, success: 'done {{ a }}'}}}"
        );
        project.Run("t", "x y").Is("x y", "go\ndone x y");
        project.Run("-v", "t", "x y").Is("x y").Says("[t] echo 'x y'", "\"t\" finished in").Lacks("took");
        project.Run("-vv", "t", "x").Is("x").Says("[t] took");
        project.Run("--dry", "t", "x y").Is("", "[t] echo 'x y'");
    }

    [Theory]
    [InlineData("prefixed", "[t] a\n[t] b\n[t] c")]
    [InlineData("{group: {begin: 'in {{ taskName }}', end: out}}", "in t\na\nb\nc\nout")]
    [InlineData("{group: {error_only: true}}", "")]
    public void Output_is_prefixed_or_grouped(string output, string stdout)
    {
        using var project = Project.WithSnabfile($"output: {output}\ntasks: {{t: 'echo a; echo b >&2; printf c'}}");
        project.Run("t").Is(stdout, "");
    }

    [Theory]
    [InlineData("prefixed")]
    [InlineData("group")]
    public void Large_outputs_of_parallel_tasks_never_share_a_line(string output)
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {deps: [a, b]}, a: yes aaaaaaa | head -100000, b: yes bbbbbbb | head -100000}"
        );
        project
            .Shell($"snab --output {output} t | sed 's/^.* //' | sort | uniq -c | tr -d ' '")
            .Is("100000aaaaaaa\n100000bbbbbbb");
    }
}
