using Snab.Core.Running.Preparing;
using Snab.Core.Templates;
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
            return $"{run.Identity.Definition}\0{WorkForMember(run)}";
        // go-task knows nothing of flags, which reach a cmd through its environment too.
        var comparesTexts = run.Request.Conventions.EvaluatesUpFront && run.Request.Values.All.Count == 0;
        if (policy == RunPolicy.WhenChanged && comparesTexts && !run.Task.HasLateNames)
            return $"{run.Identity.Definition}\0{LogicFunctions.Identity(CompiledTask.Texts(run))}";
        var isShared =
            policy == RunPolicy.WhenChanged
            || (policy == RunPolicy.WhenChangedAsDependency && run.Request.IsDependency);
        return isShared || run.Task.Freshness.CheckedOnce ? run.Identity.Key : null;
    }

    // A file that several members include may work for each of them, in its folder or with its values.
    private static string WorkForMember(TaskRun run)
    {
        var origin = run.Task.Origin;
        if (origin.Member is null || !run.Session.Bundle.IsIncludedTwice(origin))
            return "";
        if (!origin.Conventions.EvaluatesUpFront)
            return $"{run.Folder}\0{IncludedValues.Of(run)}";
        var mentioned = TemplateNames.AllIn(TaskTemplates.Of(run.Task));
        var names = origin
            .Variables.SelectMany(layer => layer)
            .Select(variable => variable.Name)
            .Distinct()
            .Order(StringComparer.Ordinal);
        var values = names.Where(name => mentioned?.Contains(name) != false).Select(name => run.Scope.Find(name)?.Data);
        return $"{run.Folder}\0{LogicFunctions.Identity(new ValueList(values))}";
    }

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
