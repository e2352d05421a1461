namespace Snab.EndToEnd.Taskfiles;

/// <summary>snab under the name <c>task</c>.</summary>
public class TaskCommandTests
{
    private const string Nested = """
        silent: true
        vars: {INNER: {sh: 'test -n "$DEEP" || DEEP=1 task say -- from sh'}}
        tasks:
          say: argv {{.CLI_ARGS}}
          t: ['echo "{{.INNER}}"', task say -- 'a  b', echo c | xargs task say --]
        """;

    [Theory]
    [InlineData("")]
    [InlineData("HOME=/proc/none TMPDIR=$PWD")]
    public void A_Taskfiles_scripts_can_start_task(string variables)
    {
        using var project = Project.WithTaskfile(Nested).With(".snab.yml", "tasks: {say: echo snabfile}");
        project.Shell($"{variables} snab -t Taskfile.yml t").Is("<from><sh>\n<a  b>\n<c>", "");
    }

    [Theory]
    [InlineData("snab -t Taskfile.yml t", "snab\ntask")]
    [InlineData("ln -s snab ../bin/task; task t", "task\ntask")]
    public void TASK_EXE_is_the_word_that_started_the_program(string line, string stdout)
    {
        using var project = Project
            .WithTaskfile("silent: true\ntasks: {t: ['echo {{.TASK_EXE}}', task u], u: 'echo {{.TASK_EXE}}'}")
            .With(".snab.yml", "tasks: {u: echo snabfile}");
        project.Shell(line).Is(stdout, "");
    }

    [Fact]
    public void A_task_on_PATH_is_left_to_answer_and_a_Snabfile_gets_none()
    {
        using var project = Project.WithTaskfile("tasks: {t: task}").With("s/.snab.yml", "tasks: {t: command -v task}");
        project.Run("--snabfile", "s", "t").Is("", exitCode: 1);
        project.With("../bin/task", "#!/bin/sh\necho real").Run("-s", "t").Is("real", "");
    }

    [Fact]
    public void Through_a_link_snab_is_go_task_even_beside_a_Snabfile()
    {
        Programs.Require("fish");
        using var project = Project
            .WithTaskfile("tasks: {inspect: {desc: Look, cmd: echo taskfile}}")
            .With("sub/.snab.yml", "tasks: {inspect: echo snabfile}");
        project.Shell("ln -s snab ../bin/task; cd sub; task inspect").Is("taskfile", "task: [inspect] echo taskfile");
        project.Shell("task install").Is(exitCode: 200);
        project.Shell("task --version").Is("3.53.1");
        project.Shell("task --help").Prints("inspect", "--list-all").Lacks("origin");
        project
            .Shell("cd sub; fish --no-config -c 'task --completion fish | source; complete -C \"task in\"'")
            .Is("inspect\tLook", "");
        project.Shell("rm Taskfile.yml; cd sub; task inspect").Fails(100, "no Taskfile");
    }
}
