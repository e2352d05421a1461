namespace Snab.EndToEnd.Engine;

public class SchedulingTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_shared_dependency_runs_once_for_each_set_of_values_at_any_limit(int limit)
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              all: {deps: [a, b, c], cmds: [echo all]}
              a: {deps: [base, {task: base, vars: {n: 2}}]}
              b: {deps: [{task: base, vars: {n: 1}}], cmds: [{task: c}]}
              c: {deps: [base, a]}
              base: {flags: [{name: n, type: int, value: 1}], cmds: ['echo base {{ n }}']}
            """
        );
        project.Shell($"snab --concurrency {limit} all | sort").Is("all\nbase 1\nbase 2");
    }

    [Fact]
    public void Dependencies_run_side_by_side_unless_limited()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              meet: {deps: [a, b]}
              a: touch a; until test -e b; do sleep 0.05; done
              b: touch b; until test -e a; do sleep 0.05; done
              alone: {deps: [{for: [1, 2, 3, 4], task: lock, vars: {i: '{{ ITEM }}'}}]}
              lock: [mkdir held, 'echo {{ i }}', rmdir held]
            """
        );
        project.Run("meet").Is("");
        project.Run("--concurrency", "1", "alone").Is("1\n2\n3\n4");
    }

    [Fact]
    public void Those_who_wait_on_a_dependency_share_its_failure_which_is_printed_last()
    {
        using var project = Project.WithSnabfile(
            "tasks: {all: {deps: [a, b]}, a: {deps: [bad], cmds: [echo a]}, b: {deps: [bad], cmds: [echo b]}, bad: echo bad; exit 5}"
        );
        project.Run("all").Is("bad", "snab: error: bad failed: exit status 5", exitCode: 5);
    }

    [Fact]
    public void Keep_going_starts_what_a_failure_would_hold_back()
    {
        using var project = Project.WithSnabfile(
            "tasks: {all: {deps: [bad, good], cmds: [echo all]}, bad: exit 5, good: echo good}"
        );
        project.Run("--concurrency", "1", "all").Is("", exitCode: 5);
        project.Run("--concurrency", "1", "--keep-going", "all").Is("good", exitCode: 5);
    }

    [Theory]
    [InlineData("a: {deps: ['{{ \"b\" }}']}, b: {deps: [a]}", "b -> a")]
    [InlineData("a: {deps: [b, c]}, b: {deps: ['{{ \"c\" }}']}, c: {deps: ['{{ \"b\" }}']}", "->")]
    [InlineData("a: [{task: a, if: 'true'}]", "a -> a")]
    public void A_cycle_that_shows_only_at_run_time_is_reported_with_its_path(string tasks, string path)
    {
        using var project = Project.WithSnabfile($"tasks: {{{tasks}}}");
        project.Run("a").Fails(78, "cycle", path);
    }

    [Fact]
    public void A_task_may_call_itself_until_a_condition_stops_it()
    {
        using var project = Project.WithSnabfile(
            "tasks: {down: {args: [{name: n, type: int}], cmds: ['echo {{ n }}', {task: down, if: '{{ n > 1 }}', vars: {n: '{{ n - 1 }}'}}]}}"
        );
        project.Run("down", "3").Is("3\n2\n1");
    }

    [Fact]
    public void A_call_fills_flags_checks_them_and_inherits_the_roots()
    {
        using var project = Project.WithSnabfile(
            """
            flags: [{name: stage, value: dev}]
            tasks:
              t: [{task: 'g:u', vars: {dry-run: true, tags: [a b, c]}}, {task: 'g:u'}]
              bad: [{task: 'g:u', vars: {dry_run: perhaps}}]
              g: {tasks: {u: {flags: [{name: dry-run, type: bool}, {name: tags, multiple: true}], cmds: ['argv {{ stage }} {{ dry_run }} {{ tags }}']}}}
            """
        );
        project.Run("t", "--stage", "x").Is("<x><true><a b><c>\n<x><false>");
        project.Run("bad").Fails(2, ".snab.yml:6:", "--dry-run", "perhaps");
    }
}
