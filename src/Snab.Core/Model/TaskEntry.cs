namespace Snab.Core.Model;

/// <summary>A task's names, which are all that finding it takes. The rest is decoded when it is first wanted.</summary>
internal abstract class TaskEntry
{
    /// <summary>The name that calls use, such as <c>db:migrate</c>.</summary>
    public required string Name { get; init; }

    public required string Word { get; init; }
    public string? Parent { get; init; }
    public IReadOnlyList<string> AliasWords { get; init; } = [];
    public IReadOnlyList<string> Aliases { get; init; } = [];
    public bool IsInternal { get; init; }
    public bool IsService { get; init; }

    /// <summary>The entry that <see cref="Parent"/>, or its own name before a colon, names. The table links them, since they may be of two files.</summary>
    public TaskEntry? Above { get; private set; }

    public bool HasSubtasks { get; private set; }

    /// <summary>It stands in a file as a task, and was not made for an include or an import.</summary>
    public bool IsWritten => this is not Decoded;

    public TaskDefinition Definition => field ?? Interlocked.CompareExchange(ref field, Decode(), null) ?? field;

    public static TaskEntry Of(TaskDefinition task) =>
        new Decoded(task)
        {
            Name = task.Name,
            Word = task.Word,
            Parent = task.Parent,
            AliasWords = task.AliasWords,
            Aliases = task.Aliases,
            IsInternal = task.IsInternal,
        };

    public void PutUnder(TaskEntry above) => (Above, above.HasSubtasks) = (above, true);

    protected abstract TaskDefinition Decode();

    private sealed class Decoded(TaskDefinition task) : TaskEntry
    {
        protected override TaskDefinition Decode() =>
            Above?.Definition.GuardingGroups() is [_, ..] groups ? task.Under(groups) : task;
    }
}
