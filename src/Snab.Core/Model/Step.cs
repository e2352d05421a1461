namespace Snab.Core.Model;

/// <summary>An entry of <c>cmds</c> or <c>deps</c>: a script, or a call to a task.</summary>
internal sealed record Step
{
    public required SourceSpan Span { get; init; }
    public TemplateText? Script { get; init; }

    /// <summary>The whole path of a <c>script</c>. <see cref="Script"/> is then that path as written.</summary>
    public string? ScriptFile { get; init; }

    public TaskCall? Call { get; init; }

    /// <summary>The step is one of those that an <c>each</c> stands for.</summary>
    public bool IsOneOfEach { get; init; }

    public Loop? For { get; init; }
    public TemplateText? If { get; init; }
    public IReadOnlyList<TargetPlatform> Platforms { get; init; } = [];

    /// <summary>Replaces the task's shell settings.</summary>
    public ShellSettings? Shell { get; init; }

    public TimeSpan? Timeout { get; init; }
    public bool IsDeferred { get; init; }
    public bool? Silent { get; init; }
    public bool IgnoreError { get; init; }
    public string? Capture { get; init; }
    public bool Quiet { get; init; }
    public bool Background { get; init; }
    public TemplateText? Report { get; init; }
    public int Retries { get; init; }

    /// <summary>The task's positional words go at the end of the script.</summary>
    public bool TakesArguments { get; init; }
}

/// <param name="Namespace">Where the name is looked up, unless it starts with a colon.</param>
internal sealed record TaskCall(TemplateText Name, string Namespace, IReadOnlyList<Variable> Variables)
{
    /// <summary>The namespaces that each leading colon goes up to, nearest first. Past them it is part of the name.</summary>
    public IReadOnlyList<string> OuterNamespaces { get; init; } = [""];

    /// <summary>The name as the root file knows it.</summary>
    public string WholeName(string name)
    {
        var space = Namespace;
        for (var level = 0; level < OuterNamespaces.Count && name.StartsWith(':'); level++)
            (name, space) = (name[1..], OuterNamespaces[level]);
        return space + name;
    }
}

/// <summary>A <c>for</c>: <paramref name="As"/> names the item in each round.</summary>
internal abstract record Loop(string As);

internal sealed record ListLoop(ValueSource Items, string As) : Loop(As);

internal sealed record VariableLoop(TemplateText Name, string? Separator, string As) : Loop(As);

internal sealed record MatrixLoop(IReadOnlyList<Variable> Rows, string As) : Loop(As);

internal sealed record FileLoop(bool OverGenerates, string As) : Loop(As);
