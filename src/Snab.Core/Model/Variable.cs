namespace Snab.Core.Model;

internal sealed record Variable(string Name, ValueSource Source, SourceSpan Span)
{
    public bool IsSecret { get; init; }

    /// <summary>Where its <c>sh</c> runs, when not in the folder that its place implies.</summary>
    public string? Folder { get; init; }

    /// <summary>Its <c>sh</c> is the task's own, and without <see cref="Folder"/> runs where the task runs.</summary>
    public bool RunsInTaskFolder { get; init; }
}

/// <summary>How a value is worked out.</summary>
internal abstract record ValueSource
{
    public IEnumerable<TemplateText> Templates =>
        this switch
        {
            TextSource text => [text.Text],
            ShellSource shell => [shell.Script],
            ReferenceSource reference => [reference.Expression],
            _ => Parts.SelectMany(part => part.Templates),
        };

    /// <summary>The same for two sources that are written alike.</summary>
    public string Spelling =>
        this is ConstantSource constant
            ? $"{constant.Data}"
            : string.Join(
                '\0',
                Parts.Any() ? Parts.Select(part => part.Spelling) : Templates.Select(text => text.Text)
            );

    /// <summary>The items of a list, or the values of a map.</summary>
    public IEnumerable<ValueSource> Parts =>
        this is MapSource map ? map.Entries.Select(entry => entry.Source) : (this as ListSource)?.Items ?? [];
}

internal sealed record ConstantSource(object? Data, Marks Marks = Marks.None) : ValueSource;

internal sealed record TextSource(TemplateText Text) : ValueSource;

internal sealed record ListSource(IReadOnlyList<ValueSource> Items) : ValueSource;

internal sealed record MapSource(IReadOnlyList<Variable> Entries) : ValueSource;

/// <summary>The output of a command.</summary>
internal sealed record ShellSource(TemplateText Script) : ValueSource;

/// <summary>A template of one expression, whose value keeps its type.</summary>
internal sealed record ReferenceSource(TemplateText Expression) : ValueSource;
