namespace Snab.Core.Checking;

/// <summary>Refuses a <c>--set</c> that could change nothing.</summary>
internal static class OverrideChecks
{
    public static void RequireKnown(Bundle bundle, IEnumerable<TaskDefinition> named, IEnumerable<string> names)
    {
        // A Taskfile's templates may use names that it never declares.
        var mayRun = bundle.AllTasks.Where(task => task.Origin.Member is null).Concat(bundle.Edges.ReachAll(named));
        if (mayRun.Any(task => task.Origin.Conventions.MixesVariablesAndEnvironment))
            return;
        var known = bundle.AllTasks.SelectMany(NamesOf).Distinct().ToList();
        if (names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
            throw new Misuse(
                $"there is no variable '{unknown}' to set",
                Suggestion.DidYouMean(unknown, known) ?? "name one that the file has under 'vars' or 'requires.vars'"
            );
    }

    private static IEnumerable<string> NamesOf(TaskDefinition task) =>
        task
            .Origin.Variables.SelectMany(layer => layer)
            .Concat(task.Variables)
            .Concat(task.Question?.Answer?.Variables ?? [])
            .Select(variable => variable.Name)
            .Concat(task.Requires.Select(required => required.Name));
}
