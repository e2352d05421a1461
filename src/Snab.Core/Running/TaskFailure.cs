namespace Snab.Core.Running;

/// <summary>A failure after a task had started, as against one that kept it from starting.</summary>
internal sealed class TaskFailure : SnabException
{
    public TaskFailure(IReadOnlyList<string> tasks, SnabException cause)
        : base(cause.Kind, cause.Diagnostics)
    {
        ExitCode = cause.ExitCode;
        Tasks = [.. tasks, .. (cause as TaskFailure)?.Tasks ?? []];
    }

    /// <summary>From the task that was named to the one that failed.</summary>
    public IReadOnlyList<string> Tasks { get; }
}
