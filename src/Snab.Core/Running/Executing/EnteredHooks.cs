using System.Collections.Concurrent;
using Snab.Core.Processes;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Executing;

/// <summary>Runs the <c>setup</c> of each file and group once, and at the end their <c>teardown</c>, innermost first.</summary>
internal sealed class EnteredHooks(Engine engine)
{
    private readonly Session _session = engine.Session;
    private readonly List<Hooks> _known = [];
    private readonly Stack<(Hooks Hooks, TaskSetup Setup, TaskRun AfterSetup)> _entered = [];

    /// <summary>Many tasks may lead into a member, and must not each repeat a setup that has failed.</summary>
    public ConcurrentDictionary<Hooks, TaskFailure> FailuresOfMembers { get; } = [];

    public bool HasEntered(Hooks hooks) => _session.KnownOutput(KeyOf(hooks)) is not null;

    /// <summary>A task that comes while the setup runs waits for it, and shares its failure.</summary>
    public void Enter(Hooks hooks, TaskRequest request, Stopping stop) => _session.Once(KeyOf(hooks), () =>
        {
            if (FailuresOfMembers.TryGetValue(hooks, out var failure))
                throw failure;
            var setup = new TaskSetup(_session, request with { Hooks = hooks }, stop);
            Gates.RequireVariables(setup);
            var afterSetup = Run("setup", hooks.Setup, setup.SettleEnvironment(setup.SettleFolder().Scope), stop);
            lock (_entered)
                _entered.Push((hooks, setup, afterSetup));
        });

    /// <summary>Returns the run's failure, or else the first of a teardown.</summary>
    public Exception? TearDown(Exception? failure)
    {
        // A teardown may call a task whose group has one too.
        while (_entered.TryPop(out var entered))
        {
            var late = Workers.Catch(() => TearDown(entered.Hooks, entered.Setup, entered.AfterSetup.After(failure)));
            if (failure is not null && late is not null)
                _session.Host.Report(new Notice($"teardown failed too: {late.Message}"));
            failure ??= late;
        }
        return failure;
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
            var label = $"the {hook} of {run.Task.Origin.Member!.Name}";
            _session.Log?.Add(
                run.Request.For(run.Task with { Name = label, Steps = [] }),
                label,
                TaskOutcome.Failed,
                start: null,
                e
            );
            throw FailuresOfMembers[run.Request.Hooks!] = TaskFailure.In(run.Request.Name, e, culprit: label);
        }
    }

    private string KeyOf(Hooks hooks)
    {
        lock (_known)
        {
            if (!_known.Exists(known => AreSame(known, hooks)))
                _known.Add(hooks);
            return $"setup\0{_known.FindIndex(known => AreSame(known, hooks))}";
        }
    }

    // A watch loads an edited file anew, and a setup that the edit has left alone must not run again.
    private static bool AreSame(Hooks one, Hooks other)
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
