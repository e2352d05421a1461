namespace Snab.EndToEnd.Processes;

public class SignalTests
{
    public SignalTests() => SnabBinary.RunSliceIfOrdinary();

    // snab repeats a Ctrl-C that comes while it is still starting the cmd, so those that count presses pause before 'up'.
    private const string File = """
        teardown: [touch torn-down]
        tasks:
          count:
            - {defer: touch deferred}
            - ./count
            - touch next
          tree:
            - {defer: touch deferred}
            - (sleep 300 & echo $! > orphan); sleep 300 & echo $! > child; echo > up; wait
          stubborn: trap 'echo press >> presses' INT; sleep 1; echo > up; while :; do sleep 0.05 || true; done
          ask: test -t 0 && test -t 1 && test -t 2 && read -p 'name? ' n && echo "got $n"
          nested: snab tree
          slow: {cmds: [{task: tree, timeout: 5s}]}
          kept: {cmds: [{cmd: 'sleep 300 & echo $! > child; cp child orphan; wait', timeout: 2s, capture: out}]}
          deaf: {cmds: [{cmd: "trap '' TERM; echo $$ > child; cp child orphan; while :; do sleep 0.1; done", timeout: 2s}]}
          fails: until test -e up; do sleep 0.05; done; exit 3
          fast: {failfast: true, deps: [tree, fails]}
        """;

    // It goes on after Ctrl-C until it is told to stop, and then says how many it got.
    private const string Counter = """
        #!/usr/bin/env perl
        $SIG{INT} = sub { $n++; open F, '>got' }; sleep 1; open F, '>up';
        select undef, undef, undef, 0.05 until -e 'stop';
        print "presses: $n\n";
        """;

    [Theory]
    [InlineData("snab count")]
    [InlineData("snab count </dev/null")]
    public void Ctrl_C_reaches_the_cmd_once_and_only_clean_up_follows(string line)
    {
        using var project = Project.WithSnabfile(File).With("count", Counter);
        using var terminal = new Terminal(project).Enter(line);
        project.ForFile("up");
        terminal.Press("C-c");
        project.ForFile("got");
        // Longer than snab waits before it passes on a SIGINT that did not come from the terminal.
        project.Shell("sleep 2; touch stop");
        terminal.Shows("presses: 1").Enter("echo code $?").Shows("code 130");
        Assert.Equal((true, true, false), (project.Has("deferred"), project.Has("torn-down"), project.Has("next")));
    }

    [Fact]
    public void Ctrl_C_stops_the_callers_loop_and_leaves_no_background_job()
    {
        using var project = Project.WithSnabfile(File);
        using var terminal = new Terminal(project).Enter("for i in 1 2; do snab tree; touch went-on; done");
        project.ForFile("up");
        terminal.Press("C-c").Shows("^C\nready$");
        Assert.False(project.Has("went-on"));
        AssertTreeIsGone(project);
    }

    [Fact]
    public void The_third_press_kills()
    {
        using var project = Project.WithSnabfile(File);
        using var terminal = new Terminal(project).Enter("snab stubborn");
        project.ForFile("up");
        for (var presses = 1; presses <= 2; presses++)
        {
            terminal.Press("C-c");
            Wait.Until(
                () => project.Has("presses") && project.Read("presses").Count('\n') == presses,
                () => terminal.Screen
            );
        }
        terminal.Press("C-c").EndsWith("ready$").Enter("echo code $?").Shows("code 130");
    }

    [Fact]
    public void A_cmd_has_the_terminal_also_after_Ctrl_Z_and_fg()
    {
        using var project = Project.WithSnabfile(File);
        using var terminal = new Terminal(project);
        terminal
            .Enter("snab ask")
            .Shows("name?")
            .Press("C-z")
            .Shows("Stopped")
            .Enter("fg")
            .Shows("fg\nsnab ask")
            .Enter("Ann")
            .Shows("got Ann");
    }

    [Theory]
    [InlineData("tree", "TERM", 143)]
    [InlineData("tree", "HUP", 129)]
    [InlineData("tree", "INT", 130)]
    [InlineData("nested", "TERM", 143)]
    public void A_signal_for_snab_alone_is_passed_on(string task, string signal, int exitCode)
    {
        using var project = Project.WithSnabfile(File);
        // A job in the background would start with SIGINT ignored, so the sender is the one in the background.
        project
            .Shell(
                $"(until test -e up; do sleep 0.05; done; kill -{signal} $$) & exec perl -e '@SIG{{qw(INT HUP)}} = qw(DEFAULT DEFAULT); exec @ARGV' snab {task}"
            )
            .Is(exitCode: exitCode);
        Assert.True(project.Has("deferred") && project.Has("torn-down"));
        AssertTreeIsGone(project);
    }

    [Fact]
    public void The_first_signal_lets_clean_up_finish()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: [{defer: 'kill -TERM $PPID; sleep 0.5; echo cleaned'}, echo worked]}"
        );
        project.Run("t").Is("worked\ncleaned", exitCode: 143);
    }

    [Theory]
    [InlineData("slow", 124, "timed out")]
    [InlineData("kept", 124, "timed out")]
    [InlineData("deaf", 124, "timed out")]
    [InlineData("fast", 3, "fails failed")]
    public void A_time_out_or_a_failure_ends_the_whole_tree(string task, int exitCode, string says)
    {
        using var project = Project.WithSnabfile(File);
        project.Run(task).Fails(exitCode, says);
        AssertTreeIsGone(project);
    }

    [Theory]
    [InlineData("-INT 0", "t")]
    [InlineData("-TERM 0", "all")]
    [InlineData("-HUP $PPID", "all")]
    public void A_cmd_that_answers_a_signal_with_0_has_not_succeeded(string signal, string task)
    {
        using var project = Project
            .WithSnabfile(
                $$"""
                tasks:
                  all: {deps: [idle, t, u]}
                  idle: 'true'
                  t: {sources: [in], cmds: ['trap "exit 0" INT TERM HUP; kill {{signal}}']}
                  u: ['trap "exit 0" INT TERM HUP; kill {{signal}}', touch next]
                """
            )
            .With("in", "");
        project
            .Shell(
                $$"""
                for i in 1 2 3 4 5; do
                  perl -e '@SIG{qw(INT HUP)} = qw(DEFAULT DEFAULT); setpgrp; exec @ARGV' snab {{task}} && echo succeeded
                  grep -sL running .snab/t-*
                done; test ! -e next
                """
            )
            .Is("");
    }

    [Fact]
    public void A_signal_during_clean_up_leaves_the_task_stale()
    {
        using var project = Project
            .WithSnabfile("tasks: {t: {sources: [in], cmds: [{defer: 'kill -TERM $PPID'}, echo ran]}}")
            .With("in", "");
        project.Shell("snab t; snab t").Is("ran\nran", exitCode: 143);
    }

    [Fact]
    public void A_cmd_starts_with_SIGPIPE_and_libcs_two_signals_not_ignored()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "it reads /proc");
        using var project = Project.WithSnabfile("tasks: {t: grep SigIgn /proc/self/status}");
        var ignored = Convert.ToUInt64(project.Run("t").Is().Stdout.Split('\t')[1].Trim(), 16);
        Assert.All([13, 32, 33], signal => Assert.Equal(0UL, (ignored >> (signal - 1)) & 1));
    }

    private static void AssertTreeIsGone(Project project) =>
        project.Shell("ps -o stat= -p $(cat child),$(cat orphan) | grep -v Z").Is("", "", exitCode: 1);
}
