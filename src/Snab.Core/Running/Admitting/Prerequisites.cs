using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Admitting;

/// <summary>Checks <c>requires.tools</c> and <c>requires.env</c>, and reports all that are missing together.</summary>
internal sealed class Prerequisites(Session session, Stopping stop)
{
    private readonly List<(string Task, Diagnostic Fault)> _missing = [];
    private readonly HashSet<string> _seen = [];

    /// <summary>For tasks whose values are not bound yet, with their dependencies.</summary>
    public static void Require(Session session, IEnumerable<TaskMatch> matches)
    {
        var check = new Prerequisites(session, default);
        foreach (var match in matches)
            check.LookAhead(new TaskRequest(match, BoundValues.None), areValuesKnown: false);
        ThrowIfAny(check._missing.ConvertAll(one => one.Fault));
    }

    /// <summary>For the named tasks and their dependencies.</summary>
    public static void Require(Session session, IReadOnlyList<TaskRequest> requests, Stopping stop) =>
        ThrowIfAny(Missing(session, requests, stop).ConvertAll(one => one.Fault));

    /// <summary>For one task whose turn has come. A cmd before its call may have installed what the task needs.</summary>
    public static void RequireNow(Session session, TaskRequest request, Stopping stop) =>
        ThrowIfAny(MissingNow(session, request, stop));

    public static List<(string Task, Diagnostic Fault)> Missing(
        Session session,
        IReadOnlyList<TaskRequest> requests,
        Stopping stop = default
    )
    {
        var check = new Prerequisites(session, stop);
        foreach (var request in requests)
            check.LookAhead(request, areValuesKnown: !request.Values.ArePending);
        return check._missing;
    }

    public static List<Diagnostic> MissingNow(Session session, TaskRequest request, Stopping stop = default)
    {
        if (request.Task.Needs.IsEmpty)
            return [];
        var check = new Prerequisites(session, stop);
        check.Look(request, areValuesKnown: true);
        return check._missing.ConvertAll(one => one.Fault);
    }

    private static void ThrowIfAny(List<Diagnostic> missing)
    {
        if (missing.Count > 0)
            throw new SnabException(FailureKind.Other, [.. missing.DistinctBy(fault => fault.Message)]);
    }

    private void LookAhead(TaskRequest named, bool areValuesKnown)
    {
        foreach (var task in session.Bundle.Edges.Reach(named.Task, IsCertain, seen: _seen))
        {
            var isSettled = ReferenceEquals(task, named.Task) && areValuesKnown;
            if (!task.Needs.IsEmpty && Gates.IsForThisSystem(task))
                Look(isSettled ? named : WithDefaults(task, named), isSettled);
        }
    }

    private bool IsCertain(Edge edge) =>
        edge is { IsDependency: true, From.If: null, Step: { If: null, For: null, IgnoreError: false } }
        && !session.Options.SkipsDependencies
        && ThisSystem.IsAmong(edge.Step.Platforms)
        && Gates.IsForThisSystem(edge.From);

    private TaskRequest WithDefaults(TaskDefinition task, TaskRequest named)
    {
        var binder = new ParameterBinder
        {
            Given = _ => null,
            Settled = named.Values.Of,
            IsLenient = true,
        };
        return new TaskRequest(new TaskMatch(task), binder.Bind(session.Bundle.ParametersOf(task), []));
    }

    /// <param name="areValuesKnown">False leaves whatever a template could still supply to the task's own turn.</param>
    private void Look(TaskRequest request, bool areValuesKnown)
    {
        var task = request.Task;
        // A variable's command may well use the very tool that is missing.
        var run = TaskSetup.WithoutRunning(session, request);
        void Add(string message, string hint) => _missing.Add((request.Name, new Diagnostic(message, Hint: hint)));
        Variable? EntryFor(string name) =>
            task.Origin.Env.Concat(task.Env).LastOrDefault(entry => ThisSystem.AreSameName(entry.Name, name));

        // The commands in env run only when nothing else will do, and nothing is known to be missing.
        bool IsMet(string name, Func<string?, bool> isEnough)
        {
            if (isEnough(run.Environment.Find(name)))
                return true;
            if (
                EntryFor(name) is not { } entry
                || entry.Source is ConstantSource or TextSource { Text.IsLiteral: true }
            )
                return false;
            var runsCommands = entry.Source is ShellSource || task.HasCommandVariables;
            if (!areValuesKnown || (runsCommands && _missing.Count > 0))
                return true;
            return runsCommands && isEnough(ValueOf(entry, request));
        }

        foreach (var (name, hint, _) in task.Needs.Tools)
        {
            if (!IsMet("PATH", path => ProgramSearch.Find(name, path, run.Folder) is not null))
                Add($"the required tool '{name}' was not found", hint ?? "install it, or put it on PATH");
        }
        if (!areValuesKnown && HasUnknownDotenv(task))
            return;
        foreach (var (name, usage, isOptional) in task.Needs.Env)
        {
            if (!isOptional && !IsMet(name, text => !string.IsNullOrEmpty(text)))
                Add(
                    $"the required environment variable {name} is empty or not set",
                    usage is null ? "set it" : $"set it: {usage}"
                );
        }
    }

    private static bool HasUnknownDotenv(TaskDefinition task) =>
        task.Origin.Dotenv.Any(file => !file.Path.IsLiteral)
        || task.Groups.Append(task)
            .Any(owner => owner.Dotenv.Any(path => !path.IsLiteral || owner.Dir?.IsLiteral == false));

    private string? ValueOf(Variable entry, TaskRequest request)
    {
        var setup = new TaskSetup(session, request, stop);
        return setup.SettleEnvironment(setup.SettleFolder().Scope).Environment.Find(entry.Name);
    }
}
