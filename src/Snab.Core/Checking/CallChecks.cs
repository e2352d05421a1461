using Snab.Core.Notation;

namespace Snab.Core.Checking;

/// <summary>Checks the values that a call writes out against the flags and args of the task that it calls.</summary>
internal static class CallChecks
{
    public static IEnumerable<Diagnostic> Of(TaskCall call, TaskDefinition callee)
    {
        List<Parameter> parameters = [.. callee.Flags, .. callee.Args];
        var unfilled = parameters.FindAll(one => !call.Variables.Any(variable => one.IsFilledBy(variable.Name)));

        foreach (var variable in call.Variables)
        {
            if (parameters.Find(one => one.IsFilledBy(variable.Name)) is not { } parameter)
            {
                if (Suggestion.DidYouMean(variable.Name, unfilled.Select(one => one.Name)) is { } near)
                    yield return Diagnostic.Warning(
                        $"'{callee.Name}' has no flag or arg '{variable.Name}'",
                        variable.Span,
                        near
                    );
            }
            else if (
                variable.Source is TextSource { Text: { IsLiteral: true, Text: not "" } text }
                && ParameterTypes.Objection(parameter, text.Text) is { } objection
            )
                yield return new($"'{callee.Name}' refuses this value for {parameter.Display}", text.Span, objection);
        }
        var required = unfilled.Where(one => one is { IsRequired: true, HasDefault: false, Env: null });
        foreach (var missing in required.Where(one => !one.IsPersistent))
            yield return new(
                $"this call gives '{callee.Name}' no {missing.Display}",
                call.Name.Span,
                $"write {{task: {call.Name.Text}, vars: {{{missing.Name}: …}}}}"
            );
    }

    /// <summary>Warns where a change in one member would leave another member's task up to date.</summary>
    public static IEnumerable<Diagnostic> OfDependency(Edge edge, TaskDefinition dependency, TaskEdges edges)
    {
        var sources = edge.From.Freshness.Sources;
        var readsOnlyOwnFiles = sources.All(source => source.Glob is { IsLiteral: true, Text: not ['.', '.', ..] });
        if (
            edge is not { Kind: EdgeKind.Dependency, From.Origin.Member: { } own }
            || sources.Count == 0
            || !readsOnlyOwnFiles
        )
            yield break;
        bool IsUnseen(TaskDefinition task) =>
            task is { Service: null, Freshness: { Sources: [], Generates: [], Status: [] }, Origin.Member: { } member }
            && member != own
            && task.Steps.Any(step => step.Script is not null);
        bool IsOfList(Edge next) => next is { Kind: EdgeKind.Dependency, From.Steps: [] };
        if (edges.Reach(dependency, IsOfList).Find(IsUnseen) is { } unseen)
            yield return Diagnostic.Warning(
                $"'{unseen.Name}' has neither 'sources' nor 'generates', so '{edge.From.Name}' stays up to date whatever it builds",
                edge.Call.Name.Span,
                $"give '{unseen.Name}' the files that it writes as 'generates', or those that it reads as 'sources'"
            );
    }
}
