using Snab.Core.Platform;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running.Resolving;

/// <summary>Says which calls share one run: as much of their identity as the task's <c>run</c> asks for.</summary>
internal static class SharingKey
{
    /// <summary>Null for a call that runs in any case.</summary>
    public static string? Of(TaskRun run)
    {
        if (run.Task.Service is not null)
            return run.Identity.Key;
        // A list that `--since` has thinned out must not stand in for the whole list.
        if (run.Session.Options.Since is not null && run.Task.Deps.Count > 0 && run.Request.OnlyListsTasks)
            return null;
        var policy = PolicyOf(run);
        if (policy == RunPolicy.Once)
            return $"{run.Identity.Definition}\0{MemberServed(run)}";
        // go-task knows nothing of flags, which reach a cmd through its environment too.
        var comparesTexts = run.Request.Conventions.EvaluatesUpFront && run.Request.Values.All.Count == 0;
        if (policy == RunPolicy.WhenChanged && comparesTexts && !run.Task.HasLateNames)
            return $"{run.Identity.Definition}\0{LogicFunctions.Identity(CompiledTask.Texts(run))}";
        var isShared =
            policy == RunPolicy.WhenChanged
            || (policy == RunPolicy.WhenChangedAsDependency && run.Request.IsDependency);
        return isShared || run.Task.Freshness.CheckedOnce ? run.Identity.Key : null;
    }

    // A file that several members include works for each of them in its folder.
    private static string? MemberServed(TaskRun run) =>
        run.Task.Origin is { Member.Folder: { } folder, File: var file }
        && Folders.Contains(folder, run.Folder)
        && !Folders.Contains(folder, file)
            ? folder
            : null;

    private static RunPolicy PolicyOf(TaskRun run)
    {
        var name = run.Task.RunTemplate is { } template ? run.Render(template) : "";
        if (name == "")
            return run.Task.Run;
        return RunPolicies.Parse(name)
            ?? throw new SnabException(
                FailureKind.InvalidTemplate,
                $"invalid run \"{name}\"",
                run.Task.RunTemplate!.Span,
                "it must be one of always, once, when_changed"
            );
    }
}
