using System.Collections.Concurrent;
using Snab.Core.Processes;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Executing;

/// <summary>Runs the <c>setup</c> of each file and group once, and at the end their <c>teardown</c>, innermost first.</summary>
/// <param name="kept">Under watch, the hooks of the run before, whose teardown waits for its services.</param>
internal sealed class EnteredHooks(Engine engine, EnteredHooks? kept)
{
    private readonly Session _session = engine.Session;
    private readonly List<Hooks> _known = [];
    private readonly ConcurrentStack<(Hooks Hooks, Action<Exception?> TearDown)> _entered = kept?._entered ?? [];
    private readonly List<Hooks> _kept = [.. kept?._entered.Select(entered => entered.Hooks) ?? []];

    // Many tasks may lead into a member, and must not each repeat a setup that has failed.
    private readonly ConcurrentDictionary<Hooks, TaskFailure> _failuresOfMembers = [];

    public bool HasEntered(Hooks hooks) => _session.KnownOutput(KeyOf(hooks)) is not null;

    /// <summary>A task that comes while the setup runs waits for it, and shares its failure.</summary>
    public void Enter(Hooks hooks, TaskRequest request, Stopping stop) => _session.Once(KeyOf(hooks), () =>
        {
            if (_failuresOfMembers.TryGetValue(hooks, out var failure))
                throw failure;
            var setup = new TaskSetup(_session, request with { Hooks = hooks }, stop);
            Gates.RequireVariables(setup);
            var run = setup.SettleEnvironment(setup.SettleFolder().Scope);
            if (run.Task.Origin.MemberHooks.Contains(hooks) && _session.Bundle.IsIncludedTwice(OriginOf(hooks, run)))
                _session.Once(WorkOf(hooks, run), () => SetUp(hooks, setup, run, stop));
            else
                SetUp(hooks, setup, run, stop);
        });

    /// <summary>Returns the run's failure, or else the first of a teardown.</summary>
    public Exception? TearDown(Exception? failure)
    {
        // A teardown may call a task whose group has one too.
        while (_entered.TryPop(out var entered))
        {
            var late = Workers.Catch(() => entered.TearDown(failure));
            if (failure is not null && late is not null)
                _session.Host.Report(new Notice($"teardown failed too: {late.Message}"));
            failure ??= late;
        }
        return failure;
    }

    private void SetUp(Hooks hooks, TaskSetup setup, TaskRun run, Stopping stop)
    {
        if (_kept.Exists(kept => IsSameSetup(kept, hooks)))
        {
            Run("setup", [.. hooks.Setup.Where(step => MayRepeat(step, hooks, run.Task))], run, stop);
            return;
        }
        var afterSetup = Run("setup", hooks.Setup, run, stop);
        _entered.Push((hooks, failure => TearDown(hooks, setup, afterSetup.After(failure))));
    }

    /// <summary>Under running services, only a service or a task with sources can tell whether it has to work again.</summary>
    private bool MayRepeat(Step step, Hooks hooks, TaskDefinition owner)
    {
        var edges = _session.Bundle.Edges;
        static bool DecidesItself(TaskDefinition task) => task.Service is not null || task.Freshness.Sources.Count > 0;
        var mayUseCapture =
            hooks.Setup.Any(other => other.Capture is not null) && TaskTemplates.Of(step).Any(text => !text.IsLiteral);
        return step.Call is not null
            && !mayUseCapture
            && edges.TargetOf(new Edge(EdgeKind.Setup, step, owner)) is { } target
            && edges
                .Reach(target.Task, edge => !edge.IsHook && !DecidesItself(edge.From))
                .TrueForAll(task => DecidesItself(task) || task.AllSteps.All(one => one.Call is not null));
    }

    /// <summary>The same for the hooks of a file that several members include, where they would do the same.</summary>
    private static string WorkOf(Hooks hooks, TaskRun run)
    {
        var origin = OriginOf(hooks, run);
        var asTask = run.Task with { Origin = origin, Steps = [.. hooks.Steps] };
        var values = IncludedValues.Of(new TaskSetup(run.Session, run.Request.For(asTask), default).Prepare());
        return $"setup\0{origin.File}\0{run.Folder}\0{values}";
    }

    private static TaskOrigin OriginOf(Hooks hooks, TaskRun run)
    {
        var origin = run.Task.Origin;
        while (origin.Outer is { } outer && outer.Hooks.Contains(hooks))
            origin = outer;
        return origin;
    }

    private void TearDown(Hooks hooks, TaskSetup setup, TaskRun run)
    {
        var stop = Stopping.ForCleanup;
        run.Variables.Obey(stop);
        if (hooks.Teardown.Count > 0 && new EnvironmentBuilder(run).IsOutdated)
            run = setup.SettleEnvironment(run.Scope);
        Run("teardown", hooks.Teardown, run, stop);
    }

    /// <summary>Returns the task with what the hook has captured.</summary>
    private TaskRun Run(string hook, IReadOnlyList<Step> steps, TaskRun run, Stopping stop)
    {
        var sequence = new StepSequence(run, steps, (request, inner) => TaskRunner.Run(engine, request, inner));
        try
        {
            sequence.Run(stop);
            return sequence.Current;
        }
        catch (SnabException e)
        {
            if (!run.Task.Origin.MemberHooks.Contains(run.Request.Hooks))
                throw TaskFailure.In(run.Request.Name, e, culprit: hook);
            // No task has failed, and yet the summary must say where the run did.
            var label = $"the {hook} of {OriginOf(run.Request.Hooks!, run).Namespace.TrimEnd(':')}";
            _session.Log?.Add(
                run.Request.For(run.Task with { Name = label, Steps = [] }),
                label,
                TaskOutcome.Failed,
                start: null,
                e
            );
            throw _failuresOfMembers[run.Request.Hooks!] = TaskFailure.In(run.Request.Name, e, culprit: label);
        }
    }

    private string KeyOf(Hooks hooks)
    {
        lock (_known)
        {
            if (!_known.Contains(hooks))
                _known.Add(hooks);
            return $"setup\0{_known.IndexOf(hooks)}";
        }
    }

    // A watch loads an edited file anew, and a setup that the edit has left alone must not run again.
    private static bool IsSameSetup(Hooks one, Hooks other)
    {
        static IEnumerable<string> Texts(Hooks hooks) =>
            (hooks.Setup is [] ? hooks.Teardown : hooks.Setup).SelectMany(TaskTemplates.Of).Select(text => text.Text);
        var (file, otherFile) = (one.Steps.FirstOrDefault()?.Span.File, other.Steps.FirstOrDefault()?.Span.File);
        return one == other
            || (
                !ReferenceEquals(file, otherFile)
                && file?.Path == otherFile?.Path
                && Texts(one).SequenceEqual(Texts(other))
            );
    }
}
