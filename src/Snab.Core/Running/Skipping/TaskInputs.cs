using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>Gathers the one list of a task's inputs: its own, those from its dependencies, and those of its calls.</summary>
internal sealed class TaskInputs
{
    private readonly TaskRun _run;
    private readonly List<Input> _fromDependencies;

    public TaskInputs(TaskRun run, IReadOnlyList<ReachedTask> dependencies, TaskState? last, bool isForKey)
    {
        var lookAhead = isForKey ? new LookAhead(run) { IsForCmds = true } : null;
        _run = run;
        Own = new OwnInputs(run, lookAhead);
        Called = lookAhead is null ? null : new CalledInputs(run, lookAhead);
        CalledFiles = isForKey ? null : CalledFiles.Of(run);
        Dependencies = new DependencyInputs(run, dependencies, last, isForKey);
        _fromDependencies = Dependencies.Read();
        Before = Read();
    }

    public OwnInputs Own { get; }

    public DependencyInputs Dependencies { get; }

    /// <summary>Null for a task without <c>cache</c>.</summary>
    public CalledInputs? Called { get; }

    /// <summary>Null for a task with <c>cache</c>, whose key takes in all the inputs of its calls.</summary>
    public CalledFiles? CalledFiles { get; }

    /// <summary>The inputs when the task's turn came.</summary>
    public InputList Before { get; }

    /// <summary>Why the key does not settle the result.</summary>
    public string? Obstacle =>
        Before.Files.Count == 0
            ? "its sources match no file"
            : Own.Obstacle ?? Called?.Obstacle ?? Dependencies.Obstacle;

    /// <summary>The files in the list besides the task's sources.</summary>
    public IEnumerable<string> OtherFiles() =>
        [
            .. Own.ScriptFiles,
            .. Dependencies.Files().Select(file => file.Path),
            .. Called?.Read().SelectMany(called => called.Inputs.Files) ?? [],
        ];

    /// <summary>Reads the files again. What the dependencies made stays as it was, since the task may rework it in place.</summary>
    public InputList Read()
    {
        var inputs = Own.Read();
        inputs.Named.AddRange(_fromDependencies);
        inputs.Named.AddRange(CalledFiles?.Read() ?? []);
        if (Called is null)
            return inputs;
        inputs.Named.Add(new(InputKind.Setting, "system", $"{ThisSystem.Name} {ThisSystem.Architecture}"));
        foreach (var (task, theirs) in Called.Read())
            inputs.Named.Add(DependencyInputs.InputOf(InputKind.Call, task.Run, _run, theirs.Fingerprint));
        inputs.Named.AddRange(CalledInputs.InputsOf(Called.Foreseen));
        return inputs;
    }

    /// <summary>What the next run will find if nothing changes: the task's own work may have turned an <c>if</c>.</summary>
    public InputList AsNextRunFinds(InputList inputs)
    {
        if (Called is not { Foreseen.Count: > 0 })
            return inputs;
        var others = inputs.Named.Where(input => input.Kind != InputKind.If);
        return new(
            inputs.Project,
            inputs.Files,
            inputs.Digests,
            [.. others, .. CalledInputs.InputsOf(Called.AskConditions())]
        );
    }
}
