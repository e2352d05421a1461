namespace Snab.EndToEnd.Engine;

/// <summary>Which task a failure is reported under.</summary>
public class FailureTests
{
    [Fact]
    public void A_failure_has_the_label_of_its_call()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              unit: {args: [{name: n}], label: 'compile {{ n }}', cmds: ['test {{ n }} = a']}
              all: {deps: [{for: [a, b], task: unit, vars: {n: '{{ ITEM }}'}}]}
            """
        );
        project.Run("all").Is("", "snab: error: compile b failed: exit status 1", exitCode: 1);
    }

    [Fact]
    public void A_run_that_keeps_going_names_each_failure_once_and_no_task_that_did_not_start()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              a: exit 3
              b: {requires: {vars: [X]}, cmds: ['true']}
              lax: exit 5
              after: {deps: [a], cmds: [echo never]}
              all: {deps: [a, b, after, {task: lax, ignore_error: true}]}
              last: exit 4
            """
        );
        var outcome = project.Run("--keep-going", "--concurrency", "1", "all", "last").Is("", exitCode: 3);
        Assert.Equal(
            ["a", "b", "last"],
            outcome
                .Stderr.Split('\n')
                .Where(line => line.StartsWith("snab: error", StringComparison.Ordinal))
                .Select(line => line.Split(' ')[2])
        );
        project.Run("--keep-going", "--silent", "last").Is("", "snab: error: last failed: exit status 4", exitCode: 4);
    }

    [Fact]
    public void A_hook_that_fails_is_not_blamed_on_the_task()
    {
        using var project = Project.WithSnabfile("setup: [exit 3]\ntasks: {t: echo never}");
        project.Run("-v", "t").Fails(3, "setup failed: exit status 3");
    }
}
