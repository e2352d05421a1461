namespace Snab.Core.Running;

/// <summary>A failure with the task at fault, and the started tasks that it has brought down.</summary>
internal sealed class TaskFailure : SnabException
{
    private TaskFailure(SnabException cause, string culprit)
        : base(cause.Kind, cause.Diagnostics)
    {
        var inner = cause as TaskFailure;
        ExitCode = cause.ExitCode;
        Culprit = inner?.Culprit ?? culprit;
        Tasks = inner?.Tasks ?? [];
        Others = inner?.Others ?? [];
        KeptGoing = inner?.KeptGoing == true;
    }

    /// <summary>The label of the task whose own cmd or guard failed, or the name of a hook.</summary>
    public string Culprit { get; }

    /// <summary>The labels from the named task down to the last one that had started. Empty when none had.</summary>
    public IReadOnlyList<string> Tasks { get; private init; }

    public bool KeptGoing { get; private init; }

    /// <summary>The later failures of a run that kept going.</summary>
    public IReadOnlyList<TaskFailure> Others { get; private init; }

    /// <summary>For a failure that keeps a task from starting.</summary>
    public static TaskFailure Before(string label, SnabException cause) => new(cause, label);

    /// <param name="culprit">Names what failed, when that is not the task itself.</param>
    public static TaskFailure In(string label, SnabException cause, string? culprit = null) =>
        new(cause, culprit ?? label) { Tasks = [label, .. (cause as TaskFailure)?.Tasks ?? []] };

    /// <summary>Tasks that share a failed dependency each bring its failure, which is listed once.</summary>
    public TaskFailure With(IEnumerable<TaskFailure> later)
    {
        var all = Others.Concat(later.SelectMany(failure => failure.Others.Prepend(failure))).Prepend(this);
        return new(this, Culprit)
        {
            KeptGoing = true,
            Others = [.. all.DistinctBy(failure => failure.Diagnostics).Skip(1)],
        };
    }
}
