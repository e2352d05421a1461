using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;

namespace Snab.Core.Running.Skipping;

/// <summary>
/// Prepares the tasks that one task leads to, without running their cmds. It has a session of its own: a variable's
/// command may print something else when its turn comes, so the run must not remember what it prints now.
/// </summary>
internal sealed class LookAhead(TaskRun start)
{
    private Dictionary<string, ReachedTask>? _reached;

    /// <summary>Why what was found may not be all that a run would reach.</summary>
    public string? Obstacle { get; private set; }

    public Stopping Stop => start.Variables.Stop;

    public Session Session => field ??= start.Session.ForLookingAhead();

    /// <summary>The tasks are those that cmds are yet to call, and not those that have had their turn.</summary>
    public bool IsForCmds { get; init; }

    public TaskRun Prepare(TaskRequest request) =>
        Gates.Prepare(new TaskSetup(Session, ComputedValues.Settle(Session, request, Stop), Stop));

    /// <param name="outcome">The task's outcome, which its dependencies share.</param>
    public List<ReachedTask> DependenciesOf(TaskRun run, DependencyOutcome outcome) =>
        Follow(
            run.Request,
            edge => edge.IsDependency,
            Session.Options.SkipsDependencies ? DependencyOutcome.LeftOut : outcome
        );

    /// <summary>What a member's setup calls is there for the member's tasks, as a dependency is, unless the setup leads to the task.</summary>
    public List<ReachedTask> SetupOf(TaskRun run)
    {
        if (run.Task.Origin.MemberHooks.Count == 0)
            return [];
        var edges = run.Session.Bundle.Edges;
        bool LeadsToTask(Edge setup) =>
            edges.TargetOf(setup) is { } target
            && edges.Reach(target.Task, edge => !edge.IsHook).Exists(task => task.Name == run.Task.Name);
        var ofSetup = edges.Of(run.Task).FindAll(edge => edge.IsSetupOfMember);
        return ofSetup.Exists(LeadsToTask)
            ? []
            : Follow(run.Request, edge => edge.IsSetupOfMember, DependencyOutcome.Done);
    }

    public List<ReachedTask> CallsOf(TaskRun run, DependencyOutcome outcome) =>
        Follow(run.Request, edge => edge.Kind == EdgeKind.Call, outcome);

    /// <summary>The task behind a call that was not made. Null when the call cannot be worked out.</summary>
    public ReachedTask? Reach(PlannedCall call, DependencyOutcome outcome) =>
        Unless.Faulty(() =>
        {
            var caller = Prepare(call.Caller.Request);
            var round = EdgeResolver.Resolve(call.Edge, caller).ElementAtOrDefault(call.Round);
            return round is null ? null : Reach(round.Request, outcome);
        });

    private List<ReachedTask> Follow(TaskRequest request, Func<Edge, bool> follows, DependencyOutcome outcome)
    {
        List<ReachedTask> tasks = [];
        TaskRun? own = null;
        foreach (var edge in EdgeResolver.EdgesOf(start.Session, request).Where(follows))
        {
            try
            {
                var caller =
                    edge.Group is null && !edge.IsHook
                        ? own ??= Prepare(request)
                        : Prepare(EdgeResolver.CallerOf(edge, request));
                tasks.AddRange(
                    EdgeResolver
                        .Resolve(edge, caller)
                        .Select(call => Reach(call.Request, outcome))
                        .OfType<ReachedTask>()
                );
            }
            catch (SnabException e) when (e.Kind != FailureKind.Interrupted)
            {
                // A dependency that cannot even be prepared did not run, or its dependant would not have got here.
                var mayBeSkipped = edge.Step.If is not null || Session.Bundle.Edges.TargetOf(edge)?.Task.If is not null;
                if (IsForCmds || !mayBeSkipped)
                    Obstacle ??= $"its call to \"{edge.Call.Name.Text}\" cannot be worked out before the cmds run";
            }
        }
        return tasks;
    }

    private ReachedTask? Reach(TaskRequest request, DependencyOutcome outcome)
    {
        if (!Gates.IsForThisSystem(request.Task))
            return null;
        if (request.IsRecursive)
        {
            Obstacle ??= $"\"{request.Name}\" calls itself";
            return null;
        }
        var run = Prepare(request);
        var key = $"{run.Identity.Key}\0{outcome}";
        _reached ??= [];
        return _reached.GetValueOrDefault(key) ?? (_reached[key] = new ReachedTask(run, outcome) { LookAhead = this });
    }
}
