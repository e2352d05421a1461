using Snab.Core.Freshness;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Running.Explaining;

/// <summary>Asks the run's own check about each task, and allows for the files that the tasks before it would write.</summary>
internal sealed class FreshnessForecast
{
    private readonly List<(ReachedTask Task, OutputTree Outputs)> _writers = [];

    public TaskForecast Of(ReachedTask task)
    {
        var check = new FreshnessCheck(task.Run, task);
        var (verdict, reasons) = Judge(task.Run, check);
        if (verdict != Verdict.UpToDate && task.Tree is { } outputs)
            _writers.Add((task, outputs));
        var (run, secrets) = (task.Run, task.Run.Session.Secrets);
        var forecast = new TaskForecast(run.Request.Name, run.Label, verdict, [.. reasons, .. check.IdlePatterns()]);
        if (!check.IsCached || check.Inputs?.Before is not { } inputs)
            return forecast;
        var parts = inputs.Parts(secrets.All()).Select(part => part with { Name = secrets.Masked(part.Name) });
        return forecast with { Key = inputs.Fingerprint, KeyParts = parts };
    }

    private (Verdict, List<Reason>) Judge(TaskRun run, FreshnessCheck check)
    {
        if (run.Task.Service is { } service)
            return (
                Verdict.Skip,
                [
                    new("service", $"it is {service.Describe(text => Unless.Faulty(() => run.Show(text)))}"),
                    new("not_reached", "no task that needs it would run"),
                ]
            );
        if (check.IsForced || !check.CanBeUpToDate)
            return (Verdict.Run, check.Reasons());
        var writers = _writers.FindAll(writer => Affects(writer.Task, writer.Outputs, run, check));
        var names = writers.Select(writer => writer.Task.Run.Label).Distinct();
        List<Reason> pending = [.. Reason.About("pending", "its inputs may be changed first by", names)];
        if (check.IsUpToDate())
            return (pending.Count > 0 ? Verdict.MayRun : Verdict.UpToDate, pending);
        var reasons = check.Reasons();
        // With other inputs a task may be up to date after all, or have a stored result.
        if (
            pending.Count > 0
            && (check.IsCached || !reasons.Exists(reason => Stays(reason, run, writers.ConvertAll(one => one.Outputs))))
        )
            return (Verdict.MayRun, [.. reasons, .. pending]);
        using var result = check.IsCached ? new CachedResult(run, check, default) : null;
        List<string> hindrances = [];
        if (result?.CanBeRestored(hindrances) != true)
            return (Verdict.Run, [.. reasons, .. hindrances.Distinct().Select(text => new Reason("no_result", text))]);
        // A status is asked again after the restore, and the cmds run if it still fails.
        return (run.Task.Freshness.Status.Count > 0 ? Verdict.MayRun : Verdict.Restore, reasons);
    }

    private static bool Affects(ReachedTask writer, OutputTree outputs, TaskRun run, FreshnessCheck check)
    {
        bool Reads(TaskRun reader) => outputs.MayOverlap(reader.Files.Sources.Tree(reader.Folder));
        var inputs = check.Inputs;
        var below = inputs?.Dependencies.Closure ?? [];
        // A `status` may ask about anything that a dependency makes.
        return (
                run.Task.Freshness.Status.Count > 0
                && run.Session.Bundle.Edges.Reach(run.Task, edge => edge.IsDependency).Contains(writer.Run.Task)
            )
            || Reads(run)
            || run.OutputsIfSound()?.MayOverlap(outputs) == true
            || below
                .Concat(inputs?.Called?.Tasks ?? [])
                .Any(task => task.Tree?.MayOverlap(outputs) == true || (check.IsCached && Reads(task.Run)));
    }

    /// <summary>Whether a reason holds whatever the writers write.</summary>
    private static bool Stays(Reason reason, TaskRun run, List<OutputTree> written)
    {
        bool IsWritten(string name) =>
            written.Exists(tree => tree.Covers(Path.GetFullPath(name, run.Session.Bundle.Folder)));
        return reason.Kind switch
        {
            "changed" or "added" or "removed" or "missing_output" or "changed_output" => !reason.Names.All(IsWritten),
            "dependency" or "no_sources" or "status" or "unknown" or "rendered_cmd" or "variable" => false,
            _ => true,
        };
    }
}
