namespace Snab.EndToEnd.Mcp;

public class CallProcessTests
{
    private const string Call =
        """{"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": {"name": "go"}}""" + "\n";

    [Fact]
    public void A_cmd_that_kills_its_group_reaches_nothing_else()
    {
        // A job that bash has only just forked still has the handler of the trap, and would outlive the signal.
        using var project = Project.WithSnabfile(
            """
            tasks:
              tidy: 'trap "kill 0" EXIT; (touch up; exec sleep 300) & echo $! >pid; until [ -e up ]; do sleep 0.01; done; echo done'
              wait: 'touch started; until [ -e go ]; do sleep 0.05; done; echo lived'
            """
        );
        // Should this break, the tests themselves are out of reach.
        using var client = new McpClient(project.Start(Programs.Require("setsid"), "snab", "mcp")).Initialize();
        var other = client.Start("wait");
        project.ForFile("started");
        client.Call("tidy").Prints("done");
        project.With("go", "");
        client.Result(other).Is("lived");
        AssertGone(project, "pid");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Jobs_that_calls_leave_end_with_the_server_and_daemons_stay(bool bySignal)
    {
        Programs.Require("setsid");
        using var project = Project.WithSnabfile(
            """
            tasks:
              start:
                - sleep 300 & echo $! >loud
                - set -m; sleep 300 >/dev/null 2>&1 & echo $! >quiet
                - setsid sh -c 'echo $$ >daemon; touch up; exec sleep 60' >/dev/null 2>&1 &
            """
        );
        using var client = McpClient.Connect(project);
        client.Call("start").Is();
        project.ForFile("up");
        project.Shell("kill -0 $(cat loud) && kill -0 $(cat quiet)").Is();
        if (bySignal)
            project.Shell($"kill {client.ProcessId}").Is();
        else
            client.CloseInput();
        client.AwaitExit().Is(exitCode: bySignal ? 143 : 0);
        project.Shell("ps -o stat= -p $(cat daemon) | grep -v Z && kill $(cat daemon)").Is();
        AssertGone(project, "loud");
        AssertGone(project, "quiet");
    }

    [Fact]
    public void A_time_out_ends_the_cmds_tree()
    {
        using var project = Project.WithSnabfile(
            "tasks: {slow: {timeout: 1s, cmds: ['sleep 300 & echo $! >pid; wait']}}"
        );
        using var client = McpClient.Connect(project);
        client.Call("slow").Fails(124, "timed out");
        AssertGone(project, "pid");
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public void Ctrl_C_in_the_clients_terminal_is_passed_on(string isInteractive)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "script takes other flags elsewhere");
        using var project = Project.WithSnabfile(
            $"""
            teardown: [touch torn]
            tasks:
              go:
                interactive: {isInteractive}
                cmds: ['trap "touch heard; exit 1" INT; touch started; while :; do sleep 0.05; done']
            """
        );
        project.With("call", Call);
        const string Client =
            "trap : INT; { cat call; trap '' INT; until [ -e torn ]; do sleep 0.1; done; } | snab mcp";
        var terminal = project.Start(Programs.Require("script"), "-qec", Client, "/dev/null");
        project.ForFile("started");
        terminal.StandardInput.Write('\x03');
        project.ForFile("torn");
        Project.Finish(terminal);
        Assert.True(project.Has("heard"));
    }

    [Fact]
    public void A_cmd_cannot_open_the_clients_terminal()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "script takes other flags elsewhere");
        using var project = Project.WithSnabfile(
            "tasks: {go: 'if (: </dev/tty); then touch open; else touch shut; fi'}"
        );
        project.With("call", Call);
        const string Client =
            ": </dev/tty && { cat call; until [ -e open -o -e shut ]; do sleep 0.1; done; } | snab mcp; true";
        Project.Finish(project.Start(Programs.Require("script"), "-qec", Client, "/dev/null")).Is();
        Assert.True(project.Has("shut"));
    }

    [Theory]
    [InlineData("cancel")]
    [InlineData("close")]
    [InlineData("signal")]
    public void Stopping_a_call_ends_its_tree_and_cleans_up(string how)
    {
        using var project = Project.WithSnabfile(
            """
            teardown: [touch torn]
            tasks:
              long: [{defer: touch deferred}, 'sleep 300 & echo $! >pid; touch started; wait', touch ran]
              hi: echo hi
            """
        );
        using var client = McpClient.Connect(project);
        var id = client.Start("long");
        project.ForFile("started");
        if (how == "cancel")
        {
            client.Notify("notifications/cancelled", $$"""{"requestId": {{id}} }""");
            project.ForFile("torn");
            client.Call("hi").Is("hi");
        }
        if (how == "signal")
            project.Shell($"kill {client.ProcessId}").Is();
        else
            client.CloseInput();
        var end = client.AwaitExit().Is(exitCode: how == "signal" ? 143 : 0);
        Assert.Equal(how != "cancel", end.Stdout != "" || client.Unclaimed.Count > 0);
        Assert.True(project.Has("deferred") && project.Has("torn") && !project.Has("ran"));
        AssertGone(project, "pid");
    }

    private static void AssertGone(Project project, string pidFile) =>
        project.Shell($"ps -o stat= -p $(cat {pidFile}) | grep -v Z").Is("", "", exitCode: 1);
}
