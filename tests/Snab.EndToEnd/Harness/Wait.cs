using System.Diagnostics;

namespace Snab.EndToEnd.Harness;

internal static class Wait
{
    // Only a bound on a hang: no test depends on how long anything takes.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static void Until(Func<bool> condition, Func<string> failure)
    {
        for (var started = Stopwatch.GetTimestamp(); !condition(); Thread.Sleep(25))
        {
            if (Stopwatch.GetElapsedTime(started) > Patience)
                Assert.Fail(failure());
        }
    }

    public static void ForFile(this Project project, string path) =>
        Until(() => project.Has(path), () => $"{path} never appeared");
}
