using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Running.Executing;

/// <summary>Takes a call through the groups above its task, outermost first: their setup, deps and preconditions.</summary>
/// <param name="outer">The entry of the calling task, which may have entered some of the groups already.</param>
internal sealed class GroupEntry(Engine engine, GroupEntry? outer)
{
    private Dictionary<string, List<DependencyCall>>? _entered;

    /// <summary>Returns the request as confirmed, and the dependencies that the groups give its task.</summary>
    public (TaskRequest, List<DependencyCall>) Enter(
        TaskRequest request,
        List<Edge> edges,
        RunTask runTask,
        Stopping stop
    )
    {
        var (session, groups) = (engine.Session, request.Task.GuardingGroups());
        List<Edge> EdgesOf(TaskDefinition group) =>
            edges.FindAll(edge =>
                edge.Kind == EdgeKind.GroupDependency
                && edge.Group!.Name == group.Name
                && !session.Options.SkipsDependencies
            );
        bool HasWork(TaskDefinition group) =>
            !EdgeResolver.IsEnteredByCaller(group, request)
            && (EdgesOf(group).Count > 0 || (group.Hooks is { } hooks && !engine.Hooks.HasEntered(hooks)));

        if (groups.Any(HasWork))
            request = Confirmations.AskAhead(session, request, stop);
        List<DependencyCall> dependencies = [];
        foreach (var group in groups)
        {
            var view = request.SeenFrom(group);
            TaskRun Prepared() => Gates.Prepare(new TaskSetup(session, view, stop));

            var isEntered = EdgeResolver.IsEnteredByCaller(group, request);
            if (!isEntered && group.Hooks is { } hooks)
                engine.Hooks.Enter(hooks, view, stop);
            if (EdgesOf(group) is { Count: > 0 } own)
            {
                if (!isEntered)
                    (_entered ??= [])[group.Name] = RunDependencies(Prepared(), own, runTask, stop);
                dependencies.AddRange(DependenciesOf(group));
            }
            // A group that runs as a task checks its own preconditions after its deps, like any task.
            if (group.Preconditions.Count > 0 && group.Name != request.Task.Name)
                Gates.RequirePreconditions(Prepared(), group, stop);
        }
        return (request, dependencies);
    }

    private List<DependencyCall> DependenciesOf(TaskDefinition group) =>
        _entered?.GetValueOrDefault(group.Name) ?? outer?.DependenciesOf(group) ?? [];

    private static List<DependencyCall> RunDependencies(TaskRun run, List<Edge> edges, RunTask runTask, Stopping stop)
    {
        try
        {
            return new Dependencies(run, edges).Run(runTask, stop);
        }
        catch (SnabException e)
        {
            throw TaskFailure.In(run.Request.Name, e);
        }
    }
}
