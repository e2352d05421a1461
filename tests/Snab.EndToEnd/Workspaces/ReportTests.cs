using System.Text.Json;

namespace Snab.EndToEnd.Workspaces;

public class ReportTests
{
    private const string Tasks = """
        tasks:
          part: {args: [{name: n}], label: 'part {{ n }}', cmds: ['exit {{ n }}']}
          kept: {sources: [in], cmds: ['true']}
          back: {cache: true, sources: [in], generates: [out], cmds: [cp in out]}
          idle: {if: 'false', cmds: ['true']}
          late: 'true'
          all: {deps: [kept, back, idle, {task: part, vars: {n: 0}}, {task: part, vars: {n: 3}}], cmds: [{task: late}]}
        """;

    [Fact]
    public void The_report_and_the_summary_have_every_outcome()
    {
        using var project = Project.WithSnabfile(Tasks).With("in", "x");
        project
            .Shell("snab kept back; rm out; snab all --keep-going --report new/report.json")
            .Fails(
                3,
                "snab: 1 ran, 1 restored, 1 up to date, 1 skipped, 1 failed, 2 did not start, in ",
                "  failed: part 3 (exit code 3)"
            );
        Assert.Equal(
            [
                "all not_started ",
                "back restored 0",
                "idle skipped ",
                "kept up_to_date 0",
                "late not_started ",
                "part 0 ran 0",
                "part 3 failed 3",
            ],
            Report(project, "new/report.json")
                .Select(task =>
                    $"{task.GetProperty("label")} {task.GetProperty("outcome")} {task.GetProperty("exit_code")}"
                )
                .Order()
        );
    }

    [Fact]
    public void A_tasks_time_starts_after_its_dependencies_and_a_signal_still_leaves_a_report()
    {
        using var project = Project.WithSnabfile(
            "tasks: {a: sleep 0.1, b: {deps: [a], cmds: ['kill $PPID; sleep 30']}}"
        );
        project.Shell("snab b --report r.json; echo $?").Is("143");
        var tasks = Report(project, "r.json");
        Assert.Equal(["ran", "cancelled"], tasks.Select(task => task.GetProperty("outcome").GetString()));
        long Number(int task, string key) => tasks[task].GetProperty(key).GetInt64();
        Assert.InRange(Number(0, "start_ms") + Number(0, "duration_ms"), 100, Number(1, "start_ms"));
    }

    [Fact]
    public void A_report_replaces_only_a_report()
    {
        using var project = Project.WithSnabfile("tasks: {a: echo a}").With("notes", "mine");
        project.Shell("snab a --report r; snab a --report r").Is("a\na", "");
        project.Run("a", "--report", "notes").Fails(2, "notes is not a report");
        Assert.Equal("mine", project.Read("notes"));
    }

    [Fact]
    public void The_timeline_marks_the_critical_path()
    {
        using var project = Project.WithSnabfile(
            "tasks: {quick: touch q, slow: 'until [ -e q ]; do sleep 0.02; done; sleep 0.5', link: {deps: [quick, slow], cmds: ['true']}}"
        );
        project.Run("link", "--timings").Is("").Says("  quick ", "* slow  ", "* link  ", "█", "* the critical path");
    }

    [Theory]
    [InlineData("", "< b1 b2 > < a1 a2 >")]
    [InlineData("error_only: true", "")]
    public void Output_can_be_grouped_by_task(string more, string output)
    {
        using var project = Project.WithSnabfile(
            $$$"""
            output: {group: {per: task, begin: '<', end: '>', {{{more}}} }}
            tasks:
              a: [echo a1, touch a, 'until [ -e b ]; do sleep 0.02; done', echo a2]
              b: ['until [ -e a ]; do sleep 0.02; done', echo b1, echo b2]
              c: {deps: [b], cmds: [touch b]}
              all: {deps: [a, c]}
            """
        );
        project.Shell("snab all | xargs").Is(output);
    }

    [Fact]
    public void On_a_terminal_prefixes_are_padded_and_coloured()
    {
        using var project = Project.WithSnabfile(
            "output: prefixed\ntasks: {a: echo one, longer: {deps: [a], cmds: [echo two]}}"
        );
        project.Run("longer").Is("[a] one\n[longer] two");
        using var terminal = new Terminal(project);
        terminal.Enter("snab longer").Shows("[a]      one\n[longer] two");
        Assert.True(terminal.HasColour);
    }

    private static List<JsonElement> Report(Project project, string path) =>
        [.. JsonDocument.Parse(project.Read(path)).RootElement.GetProperty("tasks").EnumerateArray()];

    [Fact]
    public void A_service_that_nothing_needed_is_reported_as_skipped()
    {
        using var project = Project.WithSnabfile(
            "tasks: {db: {service: true, cmds: [sleep 60]}, t: {deps: [db], status: ['true'], cmds: [echo t]}}"
        );
        project
            .Shell("""snab t --report - | sed -nE 's/.*"(task|outcome)": "(.*)",/\2/p'""")
            .Is("t\nup_to_date\ndb\nskipped");
    }
}
