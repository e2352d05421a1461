namespace Snab.EndToEnd.Engine;

public class ThreadLimitTests
{
    [Fact]
    public void Without_room_for_a_thread_each_fewer_deps_run_at_once()
    {
        SnabBinary.RequireNative();
        Assert.SkipUnless(OperatingSystem.IsLinux(), "only Linux enforces a limit on address space");
        var numbers = string.Join(", ", Enumerable.Range(1, 80));
        using var project = Project.WithSnabfile(
            $$$"""
            tasks:
              all: {deps: [{for: [{{{numbers}}}], task: t, vars: {n: '{{ ITEM }}'}}]}
              t: [{cmd: 'sleep 0.3; echo {{ n }}', timeout: 1m}]
            """
        );
        project.Shell("set -o pipefail; ulimit -v 2000000; snab all | sort -u | wc -l").Is("80", "");
    }
}
