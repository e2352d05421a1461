using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Admitting;

/// <summary>Checks <c>requires.tools</c> and <c>requires.env</c>, and reports all that are missing together.</summary>
internal sealed class Prerequisites(Session session, Stopping stop)
{
    private readonly List<Diagnostic> _missing = [];
    private readonly HashSet<string> _seen = [];

    /// <summary>For tasks whose values are not bound yet, with their dependencies.</summary>
    public static void Require(Session session, IEnumerable<TaskMatch> matches)
    {
        var check = new Prerequisites(session, default);
        foreach (var match in matches)
            check.LookAhead(new TaskRequest(match, BoundValues.None), areValuesKnown: false);
        check.ThrowIfMissing();
    }

    /// <summary>For the named tasks and their dependencies.</summary>
    public static void Require(Session session, IReadOnlyList<TaskRequest> requests, Stopping stop)
    {
        var check = new Prerequisites(session, stop);
        foreach (var request in requests)
            check.LookAhead(request, areValuesKnown: !request.Values.ArePending);
        check.ThrowIfMissing();
    }

    /// <summary>For one task whose turn has come. A cmd before its call may have installed what it needs.</summary>
    public static void RequireNow(Session session, TaskRequest request, Stopping stop)
    {
        if (request.Task.Needs.IsEmpty)
            return;
        var check = new Prerequisites(session, stop);
        check.Look(request, areValuesKnown: true);
        check.ThrowIfMissing();
    }

    private void ThrowIfMissing()
    {
        if (_missing.Count > 0)
            throw new SnabException(FailureKind.Other, [.. _missing.DistinctBy(fault => fault.Message)]);
    }

    private void LookAhead(TaskRequest named, bool areValuesKnown)
    {
        List<TaskDefinition> tasks = [named.Task];
        for (var i = 0; i < tasks.Count; i++)
        {
            var task = tasks[i];
            if (!Gates.IsForThisSystem(task))
                continue;
            var isSettled = i == 0 && areValuesKnown;
            if (!task.Needs.IsEmpty)
                Look(isSettled ? named : WithDefaults(task, named), isSettled);
            if (task.Deps.Count + task.Groups.Count > 0)
                tasks.AddRange(CertainDependencies(task).Where(dependency => _seen.Add(dependency.Name)));
        }
    }

    private IEnumerable<TaskDefinition> CertainDependencies(TaskDefinition task)
    {
        if (task.If is not null || session.Options.SkipsDependencies)
            return [];
        var groups = task.Groups.Where(group => GroupGates.HasDependenciesFor(session, task, group));
        return groups
            .SelectMany(group => group.Deps)
            .Concat(task.Deps)
            .Where(step => step is { If: null, For: null, IgnoreError: false } && ThisSystem.IsAmong(step.Platforms))
            .Select(step => session.Bundle.Tasks.CalledBy(step, task))
            .OfType<TaskDefinition>();
    }

    private TaskRequest WithDefaults(TaskDefinition task, TaskRequest named)
    {
        var binder = new ParameterBinder
        {
            Given = _ => null,
            Settled = named.Values.Of,
            IsLenient = true,
        };
        return new TaskRequest(
            new TaskMatch(task),
            binder.Bind(ParameterBinder.ParametersOf(task, session.Bundle), [])
        );
    }

    /// <param name="areValuesKnown">False leaves whatever a template could still supply to the task's own turn.</param>
    private void Look(TaskRequest request, bool areValuesKnown)
    {
        var task = request.Task;
        var run = WithoutRunning(request);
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
            var runsCommands = entry.Source is ShellSource || HasCommandVariables(task);
            if (!areValuesKnown || (runsCommands && _missing.Count > 0))
                return true;
            return runsCommands && isEnough(ValueOf(entry, request));
        }

        foreach (var (name, hint) in task.Needs.Tools)
        {
            if (!IsMet("PATH", path => ProgramSearch.Find(name, path, run.Folder) is not null))
                _missing.Add(
                    new($"the required tool '{name}' was not found", Hint: hint ?? "install it, or put it on PATH")
                );
        }
        if (!areValuesKnown && HasUnknownDotenv(task))
            return;
        foreach (var (name, usage) in task.Needs.Env)
        {
            if (!IsMet(name, text => !string.IsNullOrEmpty(text)))
                _missing.Add(
                    new(
                        $"the required environment variable {name} is empty or not set",
                        Hint: usage is null ? "set it" : $"set it: {usage}"
                    )
                );
        }
    }

    private static bool HasCommandVariables(TaskDefinition task) =>
        task
            .Origin.Variables.Concat(task.Groups.Append(task).Select(owner => owner.Variables))
            .Any(layer => layer.Any(variable => variable.Source is ShellSource));

    private static bool HasUnknownDotenv(TaskDefinition task) =>
        task.Origin.Dotenv.Any(file => !file.Path.IsLiteral)
        || task.Groups.Append(task)
            .Any(owner => owner.Dotenv.Any(path => !path.IsLiteral || owner.Dir?.IsLiteral == false));

    // A variable's command may well use the very tool that is missing.
    private TaskRun WithoutRunning(TaskRequest request)
    {
        var setup = new TaskSetup(session, request, stop, runsCommands: false);
        try
        {
            return setup.SettleEnvironment(setup.Preview().Scope);
        }
        catch (SnabException e) when (e.Kind == FailureKind.InvalidTemplate)
        {
            return setup.SoFar;
        }
    }

    private string? ValueOf(Variable entry, TaskRequest request)
    {
        var setup = new TaskSetup(session, request, stop);
        return setup.SettleEnvironment(setup.SettleFolder().Scope).Environment.Find(entry.Name);
    }
}
