using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Running.Services;

namespace Snab.Core.Running.Skipping;

/// <summary>Whether a dependency has done its work, and if not why its dependant went on all the same.</summary>
internal enum DependencyOutcome
{
    Done,

    /// <summary>An <c>if</c> did not hold.</summary>
    Skipped,

    /// <summary><c>--no-deps</c>.</summary>
    LeftOut,

    /// <summary>The failure was ignored.</summary>
    Failed,
}

/// <summary>A call of a dependency, after its turn.</summary>
/// <param name="Task">Null when the call has left no finished task.</param>
/// <param name="Otherwise">The reason for that.</param>
internal sealed record DependencyCall(PlannedCall Call, ReachedTask? Task, DependencyOutcome Otherwise);

/// <summary>
/// A task as the tasks that depend on it see it: how it ended, what it leads to, and what it has left. The run makes
/// one for each task that has had its turn, and <see cref="LookAhead"/> for the others.
/// </summary>
/// <param name="dependencies">Null leaves them to a look ahead.</param>
internal sealed class ReachedTask(TaskRun run, DependencyOutcome outcome, List<DependencyCall>? dependencies = null)
{
    // Longer than a tick of the clock by which files get their times.
    private const long TickNanoseconds = 20_000_000;

    private List<OutputFile>? _outputs;
    private (int Writes, long Time) _scanned;
    private (int Writes, InputList List)? _inputs;

    public TaskRun Run => run;

    public DependencyOutcome Outcome { get; set; } = outcome;

    /// <summary>Works out what the task leads to where the run has not told.</summary>
    public LookAhead LookAhead { get; init; } = new(run);

    /// <summary>The services that a dependant of this task needs.</summary>
    public IReadOnlyList<PlannedService> Services { get; set; } = [];

    /// <summary>Set when the task was skipped as up to date.</summary>
    public Func<SkippedTask>? Skip { get; set; }

    /// <summary>The digests that dependants have worked out, and the <see cref="Session.Writes"/> for which they hold.</summary>
    public DependencyDigest?[] Digests { get; } = new DependencyDigest?[2];

    public IReadOnlyList<ReachedTask> Dependencies =>
        Locked(() =>
            field ??= [
                .. LookAhead.SetupOf(run),
                .. dependencies?.Select(TaskOf).OfType<ReachedTask>() ?? LookAhead.DependenciesOf(run, Outcome),
            ]
        );

    /// <summary>A task that is up to date makes no calls, so these always come from a look ahead.</summary>
    public IReadOnlyList<ReachedTask> Calls => Locked(() => field ??= LookAhead.CallsOf(run, Outcome));

    /// <summary>Null for a task without <c>generates</c>, or whose globs are faulty.</summary>
    public OutputTree? Tree =>
        run.Task.Freshness.Generates.Count == 0 ? null : Locked(() => field ??= run.OutputsIfSound());

    /// <summary>The outputs as the task left them. They are read again only if a later cmd has touched one.</summary>
    public List<OutputFile> Outputs => Tree is null ? [] : Locked(CurrentOutputs);

    /// <summary>The task's own inputs, without those from its dependencies.</summary>
    public InputList Inputs => Locked(CurrentInputs);

    /// <summary>Why <see cref="Inputs"/> do not settle what the task does.</summary>
    public string? Obstacle => OwnInputs.Obstacle;

    private OwnInputs OwnInputs => Locked(() => field ??= new OwnInputs(LookAhead.Prepare(run.Request), LookAhead));

    /// <summary>The tasks and all that they lead to, each once. A task comes after those that it leads to.</summary>
    public static List<ReachedTask> Closure(
        IEnumerable<ReachedTask> tasks,
        Func<ReachedTask, IEnumerable<ReachedTask>> below
    )
    {
        List<ReachedTask> all = [];
        HashSet<ReachedTask> seen = [];
        void Add(ReachedTask task)
        {
            if (!seen.Add(task))
                return;
            foreach (var next in below(task))
                Add(next);
            all.Add(task);
        }

        foreach (var task in tasks)
            Add(task);
        return all;
    }

    public static List<ReachedTask> Closure(IEnumerable<ReachedTask> tasks) =>
        Closure(tasks, task => task.Dependencies.Concat(task.Calls));

    /// <summary>The inputs as another task's key takes them: without the variables that it leaves out, and without its own outputs.</summary>
    public InputList InputsFor(TaskRun user, Func<string, bool> isOutput) =>
        Inputs.WithoutFiles(isOutput).Without(input => OwnInputs.IsLeftOut(input, user));

    /// <summary>Changes when a service must restart: with its own inputs and with what is built for it, but not with other services.</summary>
    public string ServiceFingerprint()
    {
        var built = Closure([this], task =>
            task.Dependencies.Concat(task.Calls).Where(next => next.Run.Task.Service is null)
        );
        // A build that has left the same files is no reason to restart.
        return string.Join(
            ' ',
            built.Select(task =>
                task.Outputs.Count > 0
                    ? string.Concat(task.Outputs.Select(output => output.Digest))
                    : task.Inputs.Fingerprint
            )
        );
    }

    public void NoteOutputs(List<OutputFile> outputs) =>
        (_outputs, _scanned) = (outputs, (run.Session.Writes, FileStamp.Now));

    /// <summary>Makes the task's secrets known, since a dependant's cmds may get at the same text.</summary>
    public void WorkOutSecrets()
    {
        if (Secrets.SecretVariablesOf(run.Task).Any())
            run.Session.Secrets.WorkOutVariables(Locked(() => LookAhead.Prepare(run.Request)));
    }

    private ReachedTask? TaskOf(DependencyCall call) => call.Task ?? LookAhead.Reach(call.Call, call.Otherwise);

    private List<OutputFile> CurrentOutputs()
    {
        var writes = run.Session.Writes;
        if (_outputs is not null && (_scanned.Writes == writes || !_outputs.Exists(IsTouched)))
        {
            _scanned.Writes = writes;
            return _outputs;
        }
        _scanned = (writes, FileStamp.Now);
        var last = _outputs is null ? run.Identity.State.Read() : TaskState.Of(null, _outputs);
        return _outputs = run.ScanOutputs(last);
    }

    private bool IsTouched(OutputFile output) =>
        FileStamp.Of(output.Path) is not { } stamp
        || (stamp.Changed == 0 ? stamp.Modified : stamp.Changed) > _scanned.Time - TickNanoseconds;

    private InputList CurrentInputs()
    {
        var writes = run.Session.Writes;
        if (_inputs?.Writes != writes)
            _inputs = (writes, OwnInputs.Read());
        return _inputs.Value.List;
    }

    // Dependants ask side by side, and a task's scope is for one thread.
    public T Locked<T>(Func<T> get)
    {
        lock (LookAhead)
            return get();
    }
}
