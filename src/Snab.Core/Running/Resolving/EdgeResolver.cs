using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;

namespace Snab.Core.Running.Resolving;

/// <summary>One call that an edge makes. An edge with <c>for</c> makes one for each item.</summary>
internal sealed record PlannedCall(Edge Edge, TaskRun Caller, Scope Scope, int Round)
{
    /// <summary>Worked out when first wanted, since the edge's <c>if</c> may be what keeps its variables from failing.</summary>
    public TaskRequest Request => field ??= Calls.Resolve(Edge.Step, Caller, Scope, Edge.IsDependency);

    public Condition? Condition => Edge.Step.If is { } text ? new(Caller, text, Scope) : null;
}

/// <summary>Makes requests of edges: for the run, and for all that looks ahead of it.</summary>
internal static class EdgeResolver
{
    /// <summary>The edges that this call has on this system.</summary>
    public static List<Edge> EdgesOf(Session session, TaskRequest request)
    {
        var edges = session.Bundle.Edges.Of(request.Task, isNamed: request.Caller is null);
        edges.RemoveAll(edge => !ThisSystem.IsAmong(edge.Step.Platforms));
        return edges;
    }

    /// <summary>The call as the edge's owner sees it: a hook or a group's dependency has the folder and environment of its owner.</summary>
    public static TaskRequest CallerOf(Edge edge, TaskRequest request) =>
        edge.Kind is EdgeKind.Dependency or EdgeKind.Call ? request : request.SeenFrom(edge.Group);

    /// <param name="caller">Prepared from <see cref="CallerOf"/>.</param>
    public static List<PlannedCall> Resolve(Edge edge, TaskRun caller)
    {
        // In cmds a template may choose to call no task.
        bool CallsTask(Scope scope) => edge.IsDependency || Template.Render(edge.Call.Name, scope).Text != "";
        return
        [
            .. Loops
                .Rounds(edge.Step, caller)
                .Where(CallsTask)
                .Select((scope, round) => new PlannedCall(edge, caller, scope, round)),
        ];
    }

    /// <summary>
    /// Whether a caller has passed the group's hooks and deps already. That caller is a command of the group, or the
    /// very setup or deps that would otherwise wait for themselves.
    /// </summary>
    public static bool IsEnteredByCaller(TaskDefinition group, TaskRequest request) =>
        request.Callers.Any(caller => caller.Task.GuardingGroups().Any(other => other.Name == group.Name));
}
