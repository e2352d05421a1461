using System.Diagnostics;
using Snab.Core.Running.Binding;

namespace Snab.Core.Running.Output;

internal enum TaskOutcome
{
    Ran,
    Restored,
    UpToDate,
    Skipped,
    Failed,
    Cancelled,
    NotStarted,
}

/// <summary>What came of one call of a task.</summary>
/// <param name="Start">When the task's own work began, counted from the start of the run.</param>
internal sealed record TaskRecord(
    TaskDefinition Task,
    string Name,
    string Label,
    TaskOutcome Outcome,
    TimeSpan Start,
    TimeSpan End
)
{
    /// <summary>Null where no cmd has given one.</summary>
    public int? ExitCode { get; init; }

    /// <summary>When its dependants could start, which for a service is long before its end.</summary>
    public TimeSpan Done { get; init; } = End;

    public TimeSpan Duration => End - Start;
}

/// <summary>The calls of a run, for a summary, a report or a timeline.</summary>
internal sealed class RunLog(TaskEdges edges)
{
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly List<TaskRecord> _records = [];
    private readonly HashSet<string> _turnedAway = [];
    private readonly List<TaskDefinition> _planned = [];
    private readonly List<string> _shared = [];

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <param name="outcome">How far the task had come. A failure may turn that into another outcome.</param>
    /// <param name="start">Null when the task's own work never began.</param>
    public void Add(
        TaskRequest request,
        string label,
        TaskOutcome outcome,
        TimeSpan? start,
        Exception? failure,
        TimeSpan? ready = null
    )
    {
        var wasStopped = failure is OperationCanceledException or SnabException { Kind: FailureKind.Interrupted };
        if (failure is not null && start is null)
            outcome = wasStopped || failure is TaskFailure ? TaskOutcome.NotStarted : TaskOutcome.Failed;
        else if (failure is not null)
            outcome = wasStopped ? TaskOutcome.Cancelled : TaskOutcome.Failed;
        var exitCode = outcome is TaskOutcome.Failed or TaskOutcome.Cancelled
            ? (failure as SnabException)?.ExitCode
            : null;
        lock (_records)
        {
            // Calls share a run only once they are admitted, so each dependant is turned away by itself.
            var end = Elapsed;
            if (start is not null || _turnedAway.Add($"{request.Name}\0{request.ValuesKey}"))
                _records.Add(
                    new(request.Task, request.Name, label, outcome, start ?? end, end)
                    {
                        ExitCode = outcome <= TaskOutcome.UpToDate ? 0 : exitCode,
                        Done = ready ?? end,
                    }
                );
        }
    }

    /// <summary>The records in the order of their starts, then the tasks that the run would have come to but for a failure.</summary>
    public List<TaskRecord> Complete(IEnumerable<TaskRequest> named)
    {
        lock (_records)
        {
            var worked = _records
                .Where(record => record.Outcome != TaskOutcome.Skipped)
                .Select(record => record.Label)
                .ToHashSet();
            var records = _records
                .Where(record => record.Outcome != TaskOutcome.Skipped || !worked.Contains(record.Label))
                .OrderBy(record => record.Start)
                .ToList();
            var (known, end) = (records.Select(record => record.Task.Name).Concat(_shared).ToHashSet(), Elapsed);
            void Add(IEnumerable<TaskDefinition> tasks, TaskOutcome outcome) =>
                records.AddRange(
                    tasks
                        .Where(task => known.Add(task.Name))
                        .Select(task => new TaskRecord(task, task.Name, task.Name, outcome, end, end))
                );

            Add(named.Select(request => request.Task), TaskOutcome.NotStarted);
            for (var i = 0; i < records.Count; i++)
                Add(records[i].Outcome >= TaskOutcome.Failed ? TasksBelow(records[i]) : [], TaskOutcome.NotStarted);
            Add(_planned, TaskOutcome.Skipped);
            return records;
        }
    }

    /// <summary>A service that no task turns out to need never starts, and is then told of as skipped.</summary>
    public void NotePlanned(TaskDefinition service)
    {
        lock (_records)
            _planned.Add(service);
    }

    /// <summary>The task has had its turn under the name that another include gives it, which has the record.</summary>
    public void NoteShared(TaskDefinition task)
    {
        lock (_records)
            _shared.Add(task.Name);
    }

    /// <summary>The chain of calls that made the run as long as it was: from the last to end, back through what each waited for.</summary>
    public HashSet<TaskRecord> CriticalPath(List<TaskRecord> records)
    {
        HashSet<TaskRecord> path = new(ReferenceEqualityComparer.Instance);
        var worked = records
            .Where(record => record.Duration > TimeSpan.Zero)
            .OrderByDescending(record => record.Done)
            .ToList();
        for (var last = worked.FirstOrDefault(); last is not null && path.Add(last); )
        {
            var below = TasksBelow(last).Select(task => task.Name).ToHashSet();
            // Without a task below it, a task has waited for a slot or for the task named before it.
            last = worked.Find(record => record.Done < last.Done && below.Contains(record.Task.Name))
                ?? worked.Find(record => record.Done <= last.Start && record.Outcome == TaskOutcome.Ran);
        }
        return path;
    }

    private IEnumerable<TaskDefinition> TasksBelow(TaskRecord record) =>
        edges
            .Of(record.Task)
            .Where(edge => !edge.IsHook)
            .Select(edge => edges.TargetOf(edge)?.Task)
            .OfType<TaskDefinition>();
}
