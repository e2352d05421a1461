using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;

namespace Snab.Core.Running.Resolving;

/// <summary>A call's files and the calls that it leads to, whatever the conditions. As few commands run as can be.</summary>
internal sealed class CallPreview
{
    /// <param name="follows">Picks the edges to resolve. Null takes them all.</param>
    public CallPreview(Session session, TaskRequest request, Func<Edge, bool>? follows = null)
    {
        UnlessFaulty(() => request = ComputedValues.Settle(session, request));
        var setup = new TaskSetup(session, request, default);
        UnlessFaulty(() =>
        {
            var run = NamesEnvironment(request.Task) ? setup.Prepare() : setup.SettleFolder();
            // Whatever can be faulty is worked out now.
            _ = (run.Files.Sources.Coverage(), run.Files.Generates.Coverage(), run.Files.Method);
            Run = run;
        });
        foreach (var edge in EdgeResolver.EdgesOf(session, request).Where(follows ?? (_ => true)))
        {
            var view = EdgeResolver.CallerOf(edge, request);
            TaskRun Caller() =>
                ReferenceEquals(view, request) ? setup.SoFar : new TaskSetup(session, view, default).SettleFolder();
            if (
                Unless.Faulty(() =>
                    EdgeResolver.Resolve(edge, Caller()).ForEach(call => Calls.Add((edge, call.Request)))
                )
            )
                continue;
            HasGaps = true;
            if (session.Bundle.Edges.TargetOf(edge) is { } target)
                Calls.Add((edge, WithAnyValues(session, target, edge.Call) with { Caller = request }));
        }
    }

    /// <summary>Null when the task's folder or patterns cannot be worked out.</summary>
    public TaskRun? Run { get; private set; }

    public List<(Edge Edge, TaskRequest Request)> Calls { get; } = [];

    /// <summary>Something could not be worked out. If that is a fault, the run itself will report it.</summary>
    public bool HasGaps { get; private set; }

    public static IEnumerable<string> DotenvFiles(TaskRun run) =>
        run
            .Task.Groups.Append(run.Task)
            .SelectMany(owner =>
                owner.Dotenv.Select(path => new RelativePath(
                    path,
                    owner.Dir is null ? owner.Origin.FileFolder : run.Folder
                ))
            )
            .Concat(run.Task.Origin.Dotenv)
            .Concat(run.Task.Origin.MemberTaskfile is null ? [] : run.Session.Bundle.Origin.Dotenv)
            .Select(file => DotenvEntries.PathOf(file, run.Scope));

    /// <summary>A call may pass what only the run will give. In the task's patterns, a <c>*</c> then stands for each value.</summary>
    private static TaskRequest WithAnyValues(Session session, TaskMatch target, TaskCall call)
    {
        bool IsPassed(Parameter parameter) => call.Variables.Any(variable => parameter.IsFilledBy(variable.Name));
        var binder = new ParameterBinder { Given = parameter => IsPassed(parameter) ? ["*"] : null, IsLenient = true };
        return new TaskRequest(target, binder.Bind(session.Bundle.ParametersOf(target.Task), []))
        {
            Variables = [.. call.Variables.Select(variable => KeyValuePair.Create(variable.Name, new Value("*")))],
        };
    }

    // The environment is not settled without need, since that may run commands.
    private static bool NamesEnvironment(TaskDefinition task) =>
        task
            .Freshness.Sources.Concat(task.Freshness.Generates)
            .Any(pattern =>
                pattern.Glob.Text.Contains('$') || TemplateNames.MembersOf("environ", pattern.Glob) is not []
            );

    private void UnlessFaulty(Action look) => HasGaps |= !Unless.Faulty(look);
}
