using Snab.Core.Freshness;
using Snab.Core.Results;
using Snab.Core.Running.Binding;

namespace Snab.Core.Running.Output;

/// <summary>A task that was skipped as up to date.</summary>
/// <param name="SoundOutputs">Null unless a stored result and unchanged outputs vouch for the task.</param>
internal sealed record SkippedTask(CallInfo Call, List<string>? SoundOutputs);

/// <summary>How an <c>if</c> came out.</summary>
/// <param name="Task">The identity of the task that has the condition.</param>
/// <param name="Question">The same in a look ahead and in the run. Null when the condition could not be asked.</param>
internal sealed record ConditionOutcome(string Task, TemplateText Text, string? Question, bool Holds);

/// <summary>A running task with <c>generates</c>.</summary>
internal sealed record Writer(TaskRequest Request, Func<OutputTree?> Outputs);

/// <summary>What happens while the cmds of a task that keeps state run.</summary>
/// <param name="Log">Null unless the task's result is to be kept.</param>
internal sealed record Recording(OutputLog? Log)
{
    public List<ConditionOutcome> Conditions { get; } = [];

    public List<SkippedTask> Skipped { get; } = [];

    /// <summary>Every writer that was at work meanwhile: the task, its callers, the tasks that it called, and others.</summary>
    public List<Writer> Writers { get; } = [];
}

/// <summary>The recordings of the running tasks.</summary>
internal sealed class Recordings
{
    private readonly Lock _gate = new();
    private readonly List<Writer> _writers = [];
    private Dictionary<TaskRequest, Recording>? _recordings;

    public void Start(TaskRequest request, Recording recording)
    {
        lock (_gate)
        {
            (_recordings ??= new(ReferenceEqualityComparer.Instance))[request] = recording;
            recording.Writers.AddRange(_writers);
        }
    }

    public void End(TaskRequest request)
    {
        lock (_gate)
            _recordings!.Remove(request);
    }

    /// <summary>The logs that a task's output goes into: its own, and those of the tasks that called it.</summary>
    public IReadOnlyList<OutputLog> LogsOf(TaskRequest request)
    {
        if (_recordings is null)
            return [];
        lock (_gate)
            return [.. Around(request).Select(recording => recording.Log).OfType<OutputLog>()];
    }

    /// <summary>Tells the recordings of a task and its callers, if any of them is for a result.</summary>
    public void Note(TaskRequest request, Action<Recording> note)
    {
        if (LogsOf(request).Count == 0)
            return;
        lock (_gate)
            Around(request).ForEach(note);
    }

    public void StartWriting(Writer writer)
    {
        lock (_gate)
        {
            _writers.Add(writer);
            if (_recordings is null)
                return;
            foreach (var recording in _recordings.Values)
                recording.Writers.Add(writer);
        }
    }

    public void EndWriting(TaskRequest request)
    {
        lock (_gate)
            _writers.RemoveAll(writer => ReferenceEquals(writer.Request, request));
    }

    private List<Recording> Around(TaskRequest request) =>
        [.. request.Callers.Prepend(request).Select(_recordings!.GetValueOrDefault).OfType<Recording>()];
}
