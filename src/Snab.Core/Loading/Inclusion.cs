using Snab.Core.Loading.Decoding;

namespace Snab.Core.Loading;

/// <summary>What a file gets from the chain of files that include it. The root file gets the defaults.</summary>
internal sealed record Inclusion
{
    /// <summary>Every spelling of the namespace, such as <c>db:</c>; the first is the proper one.</summary>
    public IReadOnlyList<string> Namespaces { get; init; } = [""];

    /// <summary>Those of the includers, nearest first. A flattened include adds none.</summary>
    public IReadOnlyList<string> OuterNamespaces { get; init; } = [];

    /// <summary>The task that the file's tasks are subcommands of.</summary>
    public string? Group { get; init; }

    public bool IsInternal { get; init; }

    /// <summary>Whole names; one that ends in <c>:*</c> stands for a namespace.</summary>
    public IReadOnlyList<string> Excludes { get; init; } = [];

    /// <summary>Where the file's tasks run, when an includer says so.</summary>
    public string? Folder { get; init; }

    /// <summary>The variables that the includers give to this file.</summary>
    public IReadOnlyList<Variable> Given { get; init; } = [];

    public Member? Member { get; init; }

    public bool IsLongForm { get; init; }

    public Includer? Includer { get; init; }

    public string Namespace => Namespaces[0];

    public IEnumerable<string> Chain => Includer is null ? [] : Includer.Inclusion.Chain.Append(Includer.Origin.File);

    /// <summary>Whether both the included file and its includer are Taskfiles, which go-task merges into one.</summary>
    public bool JoinsTaskfiles(Dialect included) =>
        included.IsTaskfile && Includer?.Document.Dialect.IsTaskfile == true;

    /// <summary>The whole names for a Taskfile's key or alias, the proper one first. A leading colon leaves a namespace.</summary>
    public IEnumerable<string> Spellings(string name)
    {
        if (!name.StartsWith(':') || Includer is not { Inclusion: var outer })
            return Namespaces.Select(space => space + name);
        return outer.Spellings(outer.Namespace == Namespace ? name : name[1..]);
    }

    public bool IsExcluded(string name) =>
        Excludes.Any(excluded =>
            excluded == name
            || (
                excluded.EndsWith(":*", StringComparison.Ordinal)
                && name.StartsWith(excluded[..^1], StringComparison.Ordinal)
            )
        );
}

internal sealed record Includer(Document Document, Inclusion Inclusion, TaskOrigin Origin, TaskDefaults Defaults);
