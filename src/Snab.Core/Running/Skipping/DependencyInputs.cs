using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>What a dependency and all below it contribute to a dependant's inputs.</summary>
/// <param name="Text">Null when the tasks contribute nothing.</param>
/// <param name="IsForAnyDependant">The digest took in nothing that a dependant might leave out, such as its own output.</param>
/// <param name="Writes">The <see cref="Session.Writes"/> for which the digest holds.</param>
internal sealed record DependencyDigest(string? Text, string? Obstacle, bool IsForAnyDependant, int Writes);

/// <summary>
/// The inputs that a task has from its dependencies: one digest for each, over that dependency's outputs and the
/// digests below it. A digest is kept with its task, so that a large graph is hashed once and not once for each dependant.
/// </summary>
/// <param name="last">The dependant's last run, which tells the outputs that are its own.</param>
/// <param name="isForKey">A dependency without outputs then counts too, by its inputs.</param>
internal sealed class DependencyInputs(
    TaskRun dependant,
    IReadOnlyList<ReachedTask> dependencies,
    TaskState? last,
    bool isForKey
)
{
    private readonly Dictionary<ReachedTask, DependencyDigest> _digests = [];

    /// <summary>Why the digests do not settle what the dependant does.</summary>
    public string? Obstacle =>
        dependencies.Select(task => DigestOf(task).Obstacle).FirstOrDefault(why => why is not null);

    /// <summary>Every task that the digests take in.</summary>
    public List<ReachedTask> Closure => field ??= ReachedTask.Closure(dependencies, Below);

    private OutputTree? OwnOutputs => field ??= dependant.OutputsIfSound();

    private HashSet<string> MadeBelow =>
        field ??= [
            .. Closure.SelectMany(task => task.Outputs).Where(output => output.IsMade).Select(output => output.Path),
        ];

    public List<Input> Read()
    {
        List<Input> inputs = [];
        foreach (var task in dependencies)
        {
            if (DigestOf(task).Text is { } text)
                inputs.Add(InputOf(InputKind.Dependency, task.Run, dependant, text));
        }
        return inputs;
    }

    /// <summary>An input that stands for another task, under a name that no route changes.</summary>
    public static Input InputOf(InputKind kind, TaskRun other, TaskRun user, string text)
    {
        var (own, theirs) = (user.Identity.Project, other.Identity.Project);
        var place = own.Folder == theirs.Folder ? "" : $" in {own.NameOf(theirs.Folder)}";
        return new Input(kind, other.Identity.Name + place, text)
        {
            Shown = other.Request.Name,
            IsSecret = other.Task.Freshness.Generates.Count == 0 && other.Session.Secrets.All().Count > 0,
        };
    }

    /// <summary>The files that the digests stand for, each with its own digest.</summary>
    public IEnumerable<(string Path, Blake3.Hash Digest)> Files() =>
        Closure.SelectMany(task =>
        {
            var outputs = OutputsOf(task)
                .Select(output =>
                    (output.Path, output.Kind == EntryKind.File ? output.Digest : FileDigests.Of(output.Path))
                );
            return CountsByInputs(task) ? outputs.Concat(task.Inputs.Files.Zip(task.Inputs.Digests)) : outputs;
        });

    // Looking ahead into calls may run the commands of variables, so without a key that is done only for their outputs.
    private IEnumerable<ReachedTask> Below(ReachedTask task) =>
        isForKey || MayCallGeneratingTask(task.Run) ? task.Dependencies.Concat(task.Calls) : task.Dependencies;

    private static bool MayCallGeneratingTask(TaskRun run)
    {
        var edges = run.Session.Bundle.Edges;
        bool MayGenerate(TaskDefinition task) =>
            task.Freshness.Generates.Count > 0
            || StandsForItsSources(task)
            || edges.Of(task).Exists(edge => !edge.Call.Name.IsLiteral);
        var calls = edges.Of(run.Task).Where(edge => edge.Kind == EdgeKind.Call);
        return calls.Any(call =>
            edges.TargetOf(call) is not { } target || edges.Reach(target.Task, edge => !edge.IsHook).Exists(MayGenerate)
        );
    }

    private DependencyDigest DigestOf(ReachedTask task)
    {
        var (slot, writes) = (isForKey ? 1 : 0, dependant.Session.Writes);
        if (task.Digests[slot] is { IsForAnyDependant: true } shared && shared.Writes == writes)
            return shared;
        if (_digests.TryGetValue(task, out var known))
            return known;
        List<(string Name, DependencyDigest Digest)> below =
        [
            .. Below(task).Select(next => (next.Run.Identity.Name, DigestOf(next))),
        ];
        var (outputs, countsInputs) = (OutputsOf(task), CountsByInputs(task));
        var key = new KeyHasher(task.Run.Identity.Project);
        key.Add(outputs.ConvertAll(output => output.Path), [.. outputs.Select(ContentOf)]);
        var obstacle = countsInputs ? AddInputs(task, key) : null;
        foreach (var (name, digest) in below.Where(next => next.Digest.Text is not null))
            key.Add($"{name} {digest.Text}");
        var contributes = countsInputs || outputs.Count > 0 || below.Exists(next => next.Digest.Text is not null);
        var hasLooseFiles =
            task.Outputs.Exists(IsLoose)
            || (
                countsInputs
                && (task.Inputs.Files.Count > 0 || task.Inputs.Named.Exists(input => input.Kind == InputKind.Env))
            );
        return task.Digests[slot] = _digests[task] =
            new DependencyDigest(
                contributes ? key.Key : null,
                obstacle
                    ?? task.LookAhead.Obstacle
                    ?? below.Select(next => next.Digest.Obstacle).FirstOrDefault(why => why is not null),
                IsForAnyDependant: !hasLooseFiles && below.TrueForAll(next => next.Digest.IsForAnyDependant),
                writes
            );
    }

    // In a workspace a forgotten `generates` must not leave another package stale.
    private static bool StandsForItsSources(TaskDefinition task) =>
        task is { Freshness.Sources: not [], Origin.Member: not null };

    private static bool IsLoose(OutputFile output) => !output.IsMade && output.Kind != EntryKind.Folder;

    // A dependant reads what a link leads to, and may also copy the link itself.
    private static Blake3.Hash ContentOf(OutputFile output) =>
        output.Kind == EntryKind.Link
            ? Blake3.Hasher.Hash([.. output.Digest.AsSpan(), .. FileDigests.Of(output.Path).AsSpan()])
            : output.Digest;

    /// <summary>Tasks may share a folder of outputs, so a file that this task has not made may be another task's.</summary>
    private List<OutputFile> OutputsOf(ReachedTask task)
    {
        var files = task.Outputs.FindAll(output => output.Kind != EntryKind.Folder);
        if (!isForKey && files.Exists(output => output.IsMade))
            return files.FindAll(output => output.IsMade || task.Tree!.Names(output.Path));
        bool IsDependants(string path) =>
            isForKey ? OwnOutputs?.Covers(path) == true : last?.Outputs.GetValueOrDefault(path).IsMade == true;
        return files.FindAll(output =>
            output.IsMade || !(IsDependants(output.Path) || MadeBelow.Contains(output.Path))
        );
    }

    private bool CountsByInputs(ReachedTask task)
    {
        var outputs = OutputsOf(task);
        // An empty file only marks that the task ran.
        if (outputs.TrueForAll(output => FileStamp.Of(output.Path)?.Size is null or 0))
            return isForKey
                || outputs.Count > 0
                || task.Run.Task.Service is not null
                || StandsForItsSources(task.Run.Task);
        // Without a record of who made what, a file that both tasks name may hide the dependency's work.
        var sharesUnrecorded =
            task.Outputs.TrueForAll(output => !output.IsMade) && OwnOutputs?.MayOverlap(task.Tree!) == true;
        return isForKey && sharesUnrecorded;
    }

    /// <summary>Returns why the inputs do not stand for the task's work, or null.</summary>
    private string? AddInputs(ReachedTask task, KeyHasher key)
    {
        key.Add(task.InputsFor(dependant, file => OwnOutputs?.Covers(file) == true).Fingerprint);
        if (task.Outcome == DependencyOutcome.Done || task.Run.Task.Steps.Count == 0)
            return task.Obstacle;
        // The task has not done its work in this run, so its last success tells what it has left behind.
        var check = task.Locked(() => new FreshnessCheck(task.Run, task, task.LookAhead.Stop));
        if (
            task.Outcome != DependencyOutcome.Failed
            && check.Inputs is not null
            && task.Locked(check.MatchesLastSuccess)
        )
            return task.Obstacle;
        key.Add($"{task.Outcome}\0{check.Last?.Fingerprint}");
        var isSettled =
            task.Outcome == DependencyOutcome.Skipped && check.Last is not { Fingerprint: null or TaskState.Disturbed };
        return isSettled ? task.Obstacle : $"its dependency \"{task.Run.Label}\" has not done its work";
    }
}
