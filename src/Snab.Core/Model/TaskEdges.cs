using System.Runtime.CompilerServices;

namespace Snab.Core.Model;

/// <summary>What each task leads to, as far as the files tell without running anything.</summary>
internal sealed class TaskEdges(TaskTable tasks)
{
    /// <summary>The edges in the order of a run.</summary>
    /// <param name="isNamed">The user named the task, so the hooks of its files run around it.</param>
    public List<Edge> Of(TaskDefinition task, bool isNamed = false)
    {
        List<Edge> edges = [];
        void Add(EdgeKind kind, IEnumerable<Step> steps, TaskDefinition? group = null)
        {
            foreach (var step in steps)
            {
                if (step.Call is not null)
                    edges.Add(new Edge(kind, step, task, group));
            }
        }

        var (ofFiles, groups) = (isNamed ? task.Origin.Hooks : task.Origin.MemberHooks, task.GuardingGroups());
        foreach (var hooks in ofFiles)
            Add(EdgeKind.Setup, hooks.Setup);
        foreach (var group in groups)
        {
            Add(EdgeKind.Setup, group.Hooks?.Setup ?? [], group);
            if (WaitsForDependenciesOf(group, task))
                Add(EdgeKind.GroupDependency, group.Deps, group);
        }
        Add(EdgeKind.Dependency, task.Deps);
        if (task.Question?.Answer is { } answer)
            Add(EdgeKind.Call, answer.AllSteps);
        Add(EdgeKind.Call, task.Steps);
        for (var i = groups.Count - 1; i >= 0; i--)
            Add(EdgeKind.Teardown, groups[i].Hooks?.Teardown ?? [], groups[i]);
        for (var i = ofFiles.Count - 1; i >= 0; i--)
            Add(EdgeKind.Teardown, ofFiles[i].Teardown);
        return edges;
    }

    /// <summary>Null when the name is a template, or is no task's. Throws when two aliases clash.</summary>
    public TaskMatch? Find(Edge edge) =>
        edge.Call.Name.IsLiteral ? Find(edge.Call.Name.Text, edge.Call, edge.From) : null;

    /// <summary>The task that a call means by a name. For a group that is its default command.</summary>
    public TaskMatch? Find(string name, TaskCall call, TaskDefinition caller) =>
        tasks.Find(name, call, caller) is { } match ? tasks.OrDefault(match) : null;

    /// <summary>Like <see cref="Find(Edge)"/>, but leaves a clash of aliases for the run to report.</summary>
    public TaskMatch? TargetOf(Edge edge) => Unless.Faulty(() => Find(edge));

    /// <summary>The start, and every task that the chosen edges lead to from there, nearest first.</summary>
    /// <param name="seen">Shared by several searches, so that no task is followed twice.</param>
    public List<TaskDefinition> Reach(
        TaskDefinition start,
        Func<Edge, bool> follows,
        bool isNamed = false,
        HashSet<string>? seen = null
    )
    {
        List<TaskDefinition> reached = [start];
        (seen ??= []).Add(start.Name);
        for (var i = 0; i < reached.Count; i++)
        {
            foreach (var edge in Of(reached[i], isNamed && i == 0))
            {
                if (follows(edge) && TargetOf(edge)?.Task is { } target && seen.Add(target.Name))
                    reached.Add(target);
            }
        }
        return reached;
    }

    /// <summary>Every task that a run of the named tasks may come to.</summary>
    public IEnumerable<TaskDefinition> ReachAll(IEnumerable<TaskDefinition> named)
    {
        HashSet<string> seen = [];
        return named.SelectMany(task => Reach(task, _ => true, isNamed: true, seen)).DistinctBy(task => task.Name);
    }

    /// <summary>Puts each item after those that its task depends on, so that few of them have to wait.</summary>
    public List<T> DependenciesFirst<T>(IEnumerable<T> items, Func<T, TaskDefinition> taskOf)
    {
        Dictionary<string, int> depths = [];
        int DepthOf(TaskDefinition task)
        {
            if (!depths.TryAdd(task.Name, 0) || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
                return depths[task.Name];
            foreach (var edge in Of(task))
            {
                if (edge.IsDependency && TargetOf(edge) is { } target)
                    depths[task.Name] = Math.Max(DepthOf(target.Task) + 1, depths[task.Name]);
            }
            return depths[task.Name];
        }
        return [.. items.OrderBy(item => DepthOf(taskOf(item)))];
    }

    /// <summary>A command that its group's deps lead to cannot wait for those deps.</summary>
    private bool WaitsForDependenciesOf(TaskDefinition group, TaskDefinition task)
    {
        if (group.Deps.Count == 0 || group.Name == task.Name)
            return false;
        HashSet<string> reached = [];
        Queue<Edge> waiting = new(group.Deps.Select(step => new Edge(EdgeKind.Dependency, step, group)));
        while (waiting.TryDequeue(out var edge))
        {
            if (edge.Step.Call is null || TargetOf(edge)?.Task is not { } called || !reached.Add(called.Name))
                continue;
            foreach (var step in called.AllSteps.Concat(called.Groups.SelectMany(outer => outer.Deps)))
                waiting.Enqueue(edge with { Step = step, From = called });
        }
        return !reached.Contains(task.Name);
    }
}
