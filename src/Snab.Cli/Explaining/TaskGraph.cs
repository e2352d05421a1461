namespace Snab.Cli.Explaining;

/// <param name="Id">Its place among the graph's nodes.</param>
internal sealed record GraphNode(int Id, string Name)
{
    public List<GraphEdge> Edges { get; } = [];
}

/// <param name="Label">Null for a dependency.</param>
internal sealed record GraphEdge(int Target, string? Label);

/// <summary>The tasks that some tasks lead to, as the files say. A name that is a template stays as it is written.</summary>
internal sealed class TaskGraph
{
    private readonly Bundle _bundle;
    private readonly Dictionary<string, GraphNode> _byName = [];
    private readonly Queue<(GraphNode Node, TaskDefinition Task)> _waiting = [];

    public TaskGraph(Bundle bundle, IEnumerable<TaskMatch> starts)
    {
        _bundle = bundle;
        foreach (var start in starts)
            Starts.Add(NodeOf(start));
        while (_waiting.TryDequeue(out var next))
            AddEdges(next.Node, next.Task);
    }

    public List<GraphNode> Nodes { get; } = [];

    public List<GraphNode> Starts { get; } = [];

    public bool HasEdges => Nodes.Exists(node => node.Edges.Count > 0);

    private GraphNode NodeOf(TaskMatch match) => NodeOf(new TaskRequest(match, BoundValues.None).Name, match.Task);

    private GraphNode NodeOf(string name, TaskDefinition? task)
    {
        if (_byName.TryGetValue(name, out var known))
            return known;
        var node = _byName[name] = new GraphNode(Nodes.Count, task?.Service is null ? name : $"{name} (service)");
        Nodes.Add(node);
        if (task is not null)
            _waiting.Enqueue((node, task));
        return node;
    }

    private void AddEdges(GraphNode node, TaskDefinition task)
    {
        // The file's hooks run once, around the tasks that are named.
        foreach (var edge in _bundle.Edges.Of(task, isNamed: Starts.Count == 1 && node.Id == 0))
        {
            var drawn = new GraphEdge(TargetOf(edge).Id, LabelOf(edge.Kind));
            // A hook may call a command of its own group, which does not enter the hook again.
            if (!node.Edges.Contains(drawn) && !(edge.IsHook && drawn.Target == node.Id))
                node.Edges.Add(drawn);
        }
    }

    private static string? LabelOf(EdgeKind kind) =>
        kind switch
        {
            EdgeKind.Setup => "setup",
            EdgeKind.Call => "calls",
            EdgeKind.Teardown => "teardown",
            _ => null,
        };

    private GraphNode TargetOf(Edge edge)
    {
        if (_bundle.Edges.TargetOf(edge) is { } match)
            return NodeOf(match);
        var name = edge.Call.Name;
        return NodeOf(name.IsLiteral ? $"{name.Text} (no such task)" : name.Text, task: null);
    }
}
