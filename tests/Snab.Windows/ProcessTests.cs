namespace Snab.Windows;

public class ProcessTests
{
    // The orphan's parent is gone by the time that the second probe starts.
    private const string Tree = """
        shell: cmd
        tasks:
          tree: "orphan {{ ROOT_DIR | fromSlash }}\\orphan\nhold {{ ROOT_DIR | fromSlash }}\\child"
          fails: [{cmd: ":again\nif not exist child goto again\nif not exist orphan goto again\nexit /b 3", timeout: 60s}]
          fast: {failfast: true, deps: [tree, fails]}
          slow: {cmds: [{defer: echo cleaned}, {cmd: 'hold {{ ROOT_DIR | fromSlash }}\child', timeout: 2s}]}
          leaves: orphan {{ ROOT_DIR | fromSlash }}\orphan
        """;

    [Fact]
    public void A_failure_ends_the_whole_tree_with_its_orphans() => WindowsProject.Test(Tree, project =>
        {
            project.Run("fast").Fails(3);
            project.Await(() => project.Holders() == 0, "no process left");
        });

    [Fact]
    public void A_service_ends_with_the_run_and_so_do_its_orphans() =>
        WindowsProject.Test(
            Tree
                + "\n  server: {service: {ready: {sh: 'if not exist child exit /b 1'}}, cmds: [{task: tree}]}\n  use: {deps: [server], cmds: [echo used]}",
            project =>
            {
                project.Run("use").Is("used");
                project.Await(() => project.Holders() == 0, "no process left");
            }
        );

    [Fact]
    public void A_time_out_ends_a_cmd_whose_output_goes_to_a_pipe() => WindowsProject.Test(Tree, project =>
        {
            project.Run("--output", "group", "slow").Is("cleaned", exitCode: 124).Says("timed out");
            project.Await(() => project.Holders() == 0, "no process left");
        });

    [Fact]
    public void What_a_cmd_leaves_running_lives_on() => WindowsProject.Test(Tree, project =>
        {
            project.Console("snab leaves\necho code %errorlevel%\nhold session");
            project.AwaitScreen("code 0");
            project.Await(() => project.Files.Has("orphan"), "the job's file");
            Assert.Equal(1, project.Holders());
        });

    [Fact]
    public void Ctrl_C_reaches_the_cmd_once_and_the_third_ends_it() =>
        WindowsProject.Test(
            "shell: cmd\ntasks: {t: [{defer: echo cleaned}, {shell: 'hold presses', cmd: x}, echo never]}",
            project =>
            {
                var console = project.Console("snab t");
                project.Await(() => project.Files.Has("presses"), "the cmd to start");
                for (var presses = 1; presses <= 2; presses++)
                {
                    console.Press("C-c");
                    project.Await(() => project.Files.Read("presses").Count('\n') == presses, $"{presses} presses");
                }
                console.Press("C-c");
                project.AwaitScreen("cleaned");
                Assert.DoesNotContain("never", console.Screen, StringComparison.Ordinal);
            }
        );

    [Fact]
    public void A_console_shows_cmds_and_help_in_any_script_and_is_left_as_it_was() =>
        WindowsProject.Test(
            "shell: cmd\ndescription: Grüße, привет\nvars: {caught: {sh: echo é}}\ntasks: {t: ['echo from the cmd {{ caught }}', console during]}",
            project =>
            {
                var console = project.Console("console before\nsnab --help\nsnab t\nconsole after");
                project.AwaitScreen("after: mode");
                var states = console
                    .Screen.Split('\n')
                    .Where(line => line.Contains(": mode", StringComparison.Ordinal))
                    .ToList();
                Assert.Equal(3, states.Count);
                Assert.Single(states.Select(line => line.Split(':')[^1].Trim()).Distinct());
                Assert.Contains("Grüße, привет", console.Screen, StringComparison.Ordinal);
                Assert.Contains("from the cmd é", console.Screen, StringComparison.Ordinal);
            }
        );
}
