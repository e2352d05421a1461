namespace Snab.EndToEnd.Processes;

/// <summary>What a run does with the signals, the terminal and the files that its caller brings.</summary>
public class SurroundingsTests
{
    [Theory]
    [InlineData("USR1")]
    [InlineData("USR2")]
    public void A_user_signal_reaches_the_process_that_handles_it_and_stops_nothing(string signal)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "only Linux tells which process handles a signal");
        using var project = Project
            .WithSnabfile("tasks: {t: ['./app; echo shell', echo next]}")
            .With(
                "app",
                $"#!/bin/sh\ntrap 'echo got; exit' {signal}; echo > up; for _ in $(seq 600); do sleep 0.1; done"
            );
        project
            .Shell($"snab t & until [ -e up ]; do sleep 0.05; done; kill -{signal} $!; wait $!")
            .Is("got\nshell\nnext");
    }

    [Theory]
    [InlineData("ended", "same")]
    [InlineData("meant", "changed")]
    public void The_terminals_modes_are_put_back_only_after_snab_has_ended_a_cmd(string task, string modes)
    {
        using var project = Project
            .WithSnabfile(
                """
                tasks:
                  ended: {failfast: true, deps: [raw, fails]}
                  raw: stty -echo; touch up; sleep 300
                  fails: until [ -e up ]; do sleep 0.05; done; false
                  meant: stty -echo
                """
            )
            .With(
                "try",
                "#!/bin/sh\nold=$(stty -g); snab $1; [ $old = $(stty -g) ] && echo modes same || echo modes changed"
            );
        using var terminal = new Terminal(project);
        terminal.Enter($"./try {task}").Shows($"modes {modes}");
    }

    [Fact]
    public void A_dotenv_that_is_a_pipe_is_read_once()
    {
        using var project = Project.WithSnabfile(
            "dotenv: [.env]\ntasks: {a: echo $T, b: {deps: [a], cmds: [echo $T]}}"
        );
        project.Shell("mkfifo .env; echo T=abc > .env & snab b").Is("abc\nabc");
    }

    [Theory]
    [InlineData(".snab.yml", "schema_version: '1'", @"D:\Work\new ""\ $A")]
    [InlineData("Taskfile.yml", "version: 3", "D:Work\new \"\\ $A")]
    public void An_ordinary_backslash_in_a_dotenv_stays_unless_go_task_drops_it(
        string file,
        string version,
        string value
    )
    {
        using var project = new Project()
            .With(file, $"{version}\ndotenv: [.env]\ntasks: {{t: printenv SDK}}")
            .With(".env", """SDK="D:\Work\new \"\\ \$A" """);
        project.Run("t").Is(value);
    }

    [Fact]
    public void A_message_hides_the_credentials_of_any_address()
    {
        using var project = Project.WithSnabfile("tasks: {t: {flags: [{name: n, type: int}], cmds: [echo]}}");
        project.Run("t", "--n", "https://ann:hunter2@host/x").Says("https://***@host/x").Lacks("hunter2");
    }

    [Fact]
    public void A_signal_ends_the_wait_for_a_dotenv_pipe_that_nobody_writes()
    {
        using var project = Project.WithSnabfile(
            "tasks: {a: touch begun, b: {dotenv: [.env], cmds: [echo never]}, t: [{task: a}, {task: b}]}"
        );
        project
            .Shell("mkfifo .env; snab t & until [ -e begun ]; do sleep 0.02; done; sleep 0.3; kill $!; wait $!")
            .Is("", exitCode: 143);
    }

    [Fact]
    public void What_git_says_of_a_proxy_holds_no_password()
    {
        using var project = Project.WithSnabfile(
            "includes: {lib: 'https://127.0.0.1:1/r.git//lib'}\ntasks: {t: echo never}"
        );
        project
            .Shell("no_proxy= NO_PROXY= https_proxy='http://bob:hunter#2@127.0.0.1:1' snab t --yes 2>&1 | cat")
            .Prints("git says")
            .Lacks("hunter");
    }
}
