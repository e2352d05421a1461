namespace Snab.EndToEnd.Taskfiles;

public class TaskfileCommandLineTests
{
    public TaskfileCommandLineTests() => SnabBinary.RunSliceIfOrdinary();

    private const string File = """
        tasks:
          b: {desc: Build it, aliases: [make], label: building, sources: [in], cmds: [echo built]}
          'a:z': {desc: 'Say {{.TASK}}', cmds: [echo z]}
          c: exit 7
          hidden: {desc: x, hide: '{{eq 1 1}}'}
          inner: {internal: true}
          guard: {preconditions: [{sh: 'false', msg: not now}], cmds: [echo ran]}
          needs: {requires: {vars: [{name: V, enum: [a]}]}}
          slow: [{cmd: sleep 300, timeout: 100ms}]
          broken: [echo never, 'echo {{index .NOPE 1}}']
        """;

    [Theory]
    [InlineData("c", 201, "task: [c] exit 7\ntask: Failed to run task \"c\": exit status 7")]
    [InlineData("-x c", 7, "exit status 7")]
    [InlineData("-x slow", 124, "timed out")]
    [InlineData("mak", 200, "Did you mean \"make\"?")]
    [InlineData("inner", 202, "is internal")]
    [InlineData("guard", 201, "task: not now\n")]
    [InlineData("needs", 206, "V")]
    [InlineData("needs V=b", 207, "'b'")]
    [InlineData("broken", 1, "Taskfile.yml:11:")]
    [InlineData("--status b", 1, "\"building\" is not up-to-date")]
    [InlineData("-t nope.yml", 100, "nope.yml")]
    [InlineData("--init", 101, "already exists")]
    [InlineData("-t http://127.0.0.1:1/Taskfile.yml", 105, "--insecure")]
    [InlineData("--expiry soon b", 2, "--expiry")]
    [InlineData("--output-group-end x b", 1, "--output=group")]
    public void A_failure_has_go_tasks_exit_code(string words, int exitCode, string says)
    {
        using var project = Project.WithTaskfile(File);
        // Only an unknown name prints something on stdout: the list of tasks.
        project
            .Shell($"snab {words}")
            .Is(exitCode == 200 ? project.Run("--list").Stdout : "", exitCode: exitCode)
            .Says(says);
    }

    [Theory]
    [InlineData("", 107)]
    [InlineData("tasks: {}", 107)]
    [InlineData("version: 2", 107)]
    [InlineData("version: '3.99'", 107)]
    [InlineData("version: 3\ntasks: [", 109)]
    [InlineData("version: 3\ntasks: {t: {cmds: [{a: b}]}}", 102)]
    [InlineData("version: 3\nincludes: {me: .}", 110)]
    [InlineData("version: 3\nincludes: {x: nope}", 100)]
    public void A_bad_file_has_go_tasks_exit_code(string text, int exitCode)
    {
        using var project = new Project().With("Taskfile.yml", text);
        project.Run("t").Fails(exitCode, "Taskfile.yml:");
    }

    [Fact]
    public void Lists_and_summaries_are_in_go_tasks_formats()
    {
        using var project = Project.WithTaskfile(File);
        project
            .Run("--list")
            .Is(
                "task: Available tasks for this project:\n* b:         Build it      (aliases: make)\n* a:z:       Say a:z"
            );
        project.Run("-ls", "--sort", "alphanumeric").Is("a:z\nb\nmake");
        project
            .Run("--summary", "make")
            .Is("task: building\n\nBuild it\n\naliases:\n - make\n\ncommands:\n - echo built");
        var list = System.Text.Json.Nodes.JsonNode.Parse(
            project.Shell("snab b > /dev/null; snab -l --json --nested").Is().Stdout
        )!;
        Assert.Equal(
            ("true", "3", "a:z"),
            (
                $"{list["tasks"]![0]!["up_to_date"]}",
                $"{list["tasks"]![0]!["location"]!["line"]}",
                $"{list["namespaces"]!["a"]!["tasks"]![0]!["task"]}"
            )
        );
    }

    [Fact]
    public void Dry_force_and_keep_going_change_what_runs()
    {
        using var project = Project.WithTaskfile(File);
        project.Run("-n", "b", "c").Is("", "task: [building] echo built\ntask: [c] exit 7");
        project.Run("-s", "b", "b", "--temp-dir", "state").Is("built");
        Assert.Equal((true, false), (project.Has("state"), project.Has(".task")));
        project.Run("-sf", "b", "b", "guard").Is("built\nbuilt\nran");
        project.Run("-s", "c", "a:z").Is("", exitCode: 201);
        project.Run("-s", "--keep-going", "c", "a:z").Is("z", exitCode: 201);
        project.Run("-sp", "c", "a:z").Is("z", exitCode: 201);
    }

    [Fact]
    public void The_file_can_come_from_stdin_the_home_folder_or_init()
    {
        using var project = new Project();
        project
            .Shell("echo '{version: 3, tasks: {default: pwd}}' | tee ~/Taskfile.yml | snab -s -t -; snab -sg")
            .Is($"{project.Root}\n{project.Home}");
        project.Shell("snab --init > /dev/null; snab").Is("Hello, world!");
    }

    [Fact]
    public void Flags_win_over_variables_and_those_over_the_nearest_rc_file()
    {
        using var project = Project
            .WithTaskfile(File)
            .With(".taskrc.yml", "silent: true")
            .With("../home/.taskrc.yaml", "silent: false\ndisable-fuzzy: true");
        project.Run("a:z").Is("z", "");
        project.Run("mak").Is(exitCode: 200).Lacks("Did you mean");
        project.Shell("TASK_SILENT=0 snab a:z").Says("task: [a:z]");
        project.Shell("TASK_SILENT=0 TASK_OUTPUT=prefixed snab -s a:z").Is("[a:z] z", "");
    }

    [Fact]
    public void The_default_task_keeps_a_flag_that_snab_gained_but_not_one_of_go_tasks()
    {
        using var project = Project
            .WithTaskfile("tasks: {default: {flags: [{name: why}, {name: dir}], cmd: 'echo {{.why}}'}}")
            .With("sub/Taskfile.yml", "{version: 3, tasks: {default: echo sub}}");
        project.Run("-s", "--why", "because").Is("because", "");
        project.Run("-s", "--dir", "sub").Is("sub", "");
    }

    [Fact]
    public void Unknown_keys_pass_in_a_run_and_validate_warns_of_them()
    {
        using var project = Project.WithTaskfile("tasks: {t: {cmd: echo ran, slient: true}}");
        project.Run("-s", "t").Is("ran", "");
        project.Run("validate").Is("").Says("warning: unknown key 'slient'");
    }
}
