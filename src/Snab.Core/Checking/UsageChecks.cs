namespace Snab.Core.Checking;

/// <summary>Checks, without running anything, the calls between tasks and the names in templates.</summary>
internal sealed class UsageChecks
{
    private readonly Bundle _bundle;
    private readonly List<Diagnostic> _faults = [];
    private readonly OrderedDictionary<string, Visited> _tasks = [];

    private UsageChecks(Bundle bundle) => _bundle = bundle;

    // A run checks these itself, when it gets to the call.
    private bool ChecksCallValues { get; init; }

    public static List<Diagnostic> OfEverything(Bundle bundle) =>
        new UsageChecks(bundle) { ChecksCallValues = true }.Run(bundle.AllTasks);

    /// <summary>Stops a run that would meet a fault half way, and then reports the faults of the whole file.</summary>
    public static void RequireRunnable(Bundle bundle, IEnumerable<TaskDefinition> tasks)
    {
        if (new UsageChecks(bundle).Run(tasks) is { Count: > 0 } faults)
            throw new SnabException(
                FailureKind.WrongShape,
                Diagnostic.InFileOrder([.. faults, .. OfEverything(bundle)])
            );
    }

    private List<Diagnostic> Run(IEnumerable<TaskDefinition> roots)
    {
        foreach (var root in roots)
            Visit(root).IsNamed = true;
        for (var i = 0; i < _tasks.Count; i++)
        {
            var visited = _tasks.GetAt(i).Value;
            foreach (var step in visited.Task.ScriptSteps)
                RequireScript(step);
            foreach (var edge in _bundle.Edges.Of(visited.Task, visited.IsNamed))
                Follow(edge, visited);
        }
        FindCycles();
        var names = new NameChecks(_bundle, _tasks.Values.Select(visited => visited.Task), _faults)
        {
            Warns = ChecksCallValues,
        };
        foreach (var visited in _tasks.Values)
            names.Check(visited.Task, visited.GivenNames);
        return _faults;
    }

    private Visited Visit(TaskDefinition task) =>
        _tasks.TryGetValue(task.Name, out var known) ? known : _tasks[task.Name] = new Visited(task);

    // Only a cycle of such edges can never end.
    private static bool IsCertain(Edge edge) =>
        edge is { Group: null, IsHook: false, From.If: null, Step: { If: null, For: null, Platforms: [] } }
        && (edge.IsDependency || edge.From.Freshness.Status.Count == 0);

    // Members are set up side by side, so two such calls would wait for each other.
    private static bool LeavesMemberInSetup(Edge edge, TaskDefinition callee) =>
        edge.IsSetupOfMember && callee.Origin.Member != edge.From.Origin.Member;

    private void RequireScript(Step step)
    {
        if (step.ScriptFile is { } path && !File.Exists(path))
            _faults.Add(
                new(
                    $"the script '{step.Script!.Text}' {(Directory.Exists(path) ? "is a folder" : "does not exist")}",
                    step.Span,
                    "give the path of a file, relative to this one; code goes into 'cmds'"
                )
            );
    }

    private void Follow(Edge edge, Visited caller)
    {
        // A dependency that names no task has had its warning.
        if (edge.Call is not { Name: { IsLiteral: true } and not { Text: "", Rules: TemplateRules.None } } call)
            return;
        try
        {
            if (_bundle.Edges.Find(edge) is not { } match)
            {
                var hint = Suggestion.DidYouMean(
                    call.WholeName(call.Name.Text),
                    _bundle.Tasks.All.Select(task => task.Name)
                );
                _faults.Add(
                    new(
                        $"the task '{call.Name.Text}' does not exist",
                        call.Name.Span,
                        hint ?? "a nested task is written like db:migrate"
                    )
                );
                return;
            }

            if (ChecksCallValues)
                _faults.AddRange(
                    CallChecks.Of(call, match.Task).Concat(CallChecks.OfDependency(edge, match.Task, _bundle.Edges))
                );
            var callee = Visit(match.Task);
            callee.GivenNames.AddRange(call.Variables.Select(variable => variable.Name));
            if (IsCertain(edge) || LeavesMemberInSetup(edge, match.Task))
                caller.Calls.Add((callee, call.Name.Span));
        }
        catch (SnabException e)
        {
            _faults.Add(e.Diagnostics[0] with { Span = call.Name.Span });
        }
    }

    // Depth first, with its own stack, because a chain of tasks can be very long.
    private void FindCycles()
    {
        List<Visited> path = [];
        foreach (var start in _tasks.Values.Where(visited => visited.Calls.Count > 0))
        {
            path.Add(start);
            while (path is [.., var top])
            {
                top.IsOnPath = top.NextCall < top.Calls.Count;
                if (!top.IsOnPath)
                {
                    path.RemoveAt(path.Count - 1);
                    continue;
                }
                var (callee, span) = top.Calls[top.NextCall++];
                if (!callee.IsOnPath)
                    path.Add(callee);
                else
                    _faults.Add(
                        Cycle(path.Skip(path.IndexOf(callee)).Append(callee).Select(visited => visited.Task.Name), span)
                    );
            }
        }
    }

    public static Diagnostic Cycle(IEnumerable<string> names, SourceSpan span) =>
        new($"tasks form a cycle: {string.Join(" -> ", names)}", span, "remove one of these calls");

    private sealed class Visited(TaskDefinition task)
    {
        public TaskDefinition Task => task;

        public List<string> GivenNames { get; } = [];

        public bool IsNamed { get; set; }

        public List<(Visited Callee, SourceSpan Span)> Calls { get; } = [];

        public int NextCall { get; set; }

        public bool IsOnPath { get; set; }
    }
}
