using Snab.Core.Running.Preparing;
using Snab.Core.Running.Skipping;
using Snab.Core.Templates;

namespace Snab.Cli.GoTask;

/// <summary>
/// <c>up_to_date</c> in a JSON listing. A listing runs no command, so a task with <c>status</c> is never up to date
/// there. Nor is a task that lacks a value: no file is read with a blank in the value's place.
/// </summary>
internal static class ListedFreshness
{
    public static bool IsUpToDate(Bundle bundle, TaskDefinition task, RunOptions options)
    {
        if (task.Freshness is { Sources: [] } or { Status: not [] })
            return false;
        var stopped = new Stopping(new CancellationToken(canceled: true));
        try
        {
            var setup = TaskTexts.SetUp(bundle, new TaskMatch(task), options, runsCommands: true, stop: stopped);
            var run = setup.SettleFolder();
            if (!Directory.Exists(run.Folder) || LacksValue(run))
                return false;
            if (task.Freshness.Cache is not null || Globs(task).Any(glob => run.Render(glob).Contains('$')))
                run = setup.SettleEnvironment(run.Scope);
            var startsAtTheTop = Globs(task).Any(glob => run.Files.Paths.Render(glob).Path is ['/', '*', ..]);
            return !startsAtTheTop && new FreshnessCheck(run).IsUpToDate();
        }
        catch (Exception e) when (e is SnabException or OperationCanceledException)
        {
            return false;
        }
    }

    private static IEnumerable<TemplateText> Globs(TaskDefinition task) =>
        task.Freshness.Sources.Concat(task.Freshness.Generates).Select(pattern => pattern.Glob);

    // Such a name is usually one that a call gives.
    private static bool LacksValue(TaskRun run) =>
        Globs(run.Task)
            .Where(text => !text.Text.Contains("default", StringComparison.Ordinal))
            .SelectMany(text => TemplateNames.UsedBy(text, run.Scope))
            .Any(name => run.Scope.Find(name) is null);
}
