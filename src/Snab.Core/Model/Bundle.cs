namespace Snab.Core.Model;

/// <summary>A file with everything that it includes: one command-line program.</summary>
internal sealed record Bundle
{
    public required string Path { get; init; }
    public required string Folder { get; init; }

    /// <summary>Whose command line, messages and exit codes callers expect. The engine never looks at it.</summary>
    public required FileFormat Format { get; init; }

    public required string Name { get; init; }
    public SourceSpan NameSpan { get; init; }
    public string? Version { get; init; }

    /// <summary>The command of <c>version: {sh: …}</c>. Only <c>--version</c> and <c>pack</c> ask it.</summary>
    public TemplateText? VersionScript { get; init; }

    public Description Description { get; init; } = Description.None;
    public IReadOnlyList<Parameter> Flags { get; init; } = [];
    public required TaskTable Tasks { get; init; }

    public TaskEdges Edges => field ??= new(Tasks);

    /// <summary>What the root file gives its tasks.</summary>
    public required TaskOrigin Origin { get; init; }

    public TemplateText? DefaultTask { get; init; }

    /// <summary>What <c>args</c> and <c>cmds</c> at the top of the file make. It is not among <see cref="Tasks"/>.</summary>
    public TaskDefinition? RootTask { get; init; }

    /// <summary>With the root task. Decodes every task.</summary>
    public IReadOnlyList<TaskDefinition> AllTasks => RootTask is null ? Tasks.All : [RootTask, .. Tasks.All];

    /// <summary>The whole path of every <c>script</c>. Decodes every task.</summary>
    public IEnumerable<string> ScriptFiles => AllTasks.SelectMany(task => task.ScriptFiles).Distinct();

    public IReadOnlyList<Member> Members { get; init; } = [];

    /// <summary>The member in whose folder snab was started.</summary>
    public Member? CurrentMember { get; init; }

    public OutputSettings Output { get; init; } = OutputSettings.Default;
    public TimeSpan? WatchInterval { get; init; }

    /// <summary>Where freshness state is kept, relative to <see cref="Folder"/>.</summary>
    public string StateFolder => Origin.Conventions.StateFolder;

    /// <summary>The <c>files</c> that a packed bundle carries.</summary>
    public IReadOnlyList<RelativePath> PackedFiles { get; init; } = [];

    /// <summary>The keys of snab's that a Taskfile was read without, each with its fault.</summary>
    public IReadOnlyList<(string Key, Diagnostic Fault)> PassedOver { get; init; } = [];

    public bool HasRemoteFiles { get; init; }

    /// <summary>Every local file that was read to make this bundle.</summary>
    public IReadOnlyList<string> SourcePaths { get; init; } = [];

    /// <summary>Where the optional includes that do not exist would be.</summary>
    public IReadOnlyList<string> MissingIncludes { get; init; } = [];

    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    /// <summary>The files that are included at more than one place.</summary>
    public IReadOnlyCollection<string> RepeatedFiles { get; init; } = [];

    /// <summary>Where a packed program has what <see cref="VersionScript"/> printed.</summary>
    public static string PackedVersionOf(string rootFile) => rootFile + ".packed-version";

    /// <summary>The flags of the file and of the task's groups, then its own flags and args.</summary>
    public List<Parameter> ParametersOf(TaskDefinition task) =>
        [.. Flags, .. Tasks.InheritedFlags(task), .. task.Flags, .. task.Args];

    /// <summary>A task that has only what the root file gives.</summary>
    public TaskDefinition BareTask(string name) =>
        new()
        {
            Name = name,
            Word = name,
            Span = default,
            Origin = Origin,
        };

    public bool IsIncludedTwice(TaskOrigin origin) => RepeatedFiles.Count > 0 && RepeatedFiles.Contains(origin.File);

    /// <summary>What a caller means by a name: in a workspace, the current member's task, or after a colon the root's.</summary>
    public string WholeName(string name)
    {
        if (Members.Count > 0 && name is [':', _, ..])
            return name[1..];
        return CurrentMember is { } member && Tasks.Has($"{member.Name}:{name}") ? $"{member.Name}:{name}" : name;
    }
}

internal enum FileFormat
{
    Snabfile,
    Taskfile,
}

internal sealed record Description(string? Short, string? Long = null, string? Example = null, string? Footer = null)
{
    public static readonly Description None = new(Short: null);
}

internal sealed record OutputSettings(
    OutputStyle Style = OutputStyle.Interleaved,
    TemplateText? GroupBegin = null,
    TemplateText? GroupEnd = null,
    bool ErrorOnly = false
)
{
    public static readonly OutputSettings Default = new() { IsDefault = true };

    /// <summary>Neither the file nor the caller has chosen a style.</summary>
    public bool IsDefault { get; private init; }

    /// <summary>A group holds all the cmds of a task, and not just one.</summary>
    public bool GroupsByTask { get; init; }

    public TemplateText?[] Templates => [GroupBegin, GroupEnd];

    public static OutputStyle? ParseStyle(string name) =>
        name switch
        {
            "interleaved" => OutputStyle.Interleaved,
            "group" => OutputStyle.Group,
            "prefixed" => OutputStyle.Prefixed,
            _ => null,
        };
}

internal enum OutputStyle
{
    Interleaved,
    Group,
    Prefixed,
}
