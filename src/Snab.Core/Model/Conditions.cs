namespace Snab.Core.Model;

/// <summary>An operating system, an architecture or both, by Go's names.</summary>
internal sealed record TargetPlatform(string? System, string? Architecture);

internal sealed record Precondition(TemplateText Script, TemplateText? Message);

/// <summary>A variable that must be set, and the list that its value must come from.</summary>
internal sealed record Requirement(string Name, ValueSource? Allowed, SourceSpan Span);

/// <summary>A tool or an environment variable that must be there.</summary>
/// <param name="Note">A tool's <c>hint</c>, or a variable's <c>usage</c>.</param>
/// <param name="IsOptional">Only help has a use for it.</param>
internal sealed record Need(string Name, string? Note, bool IsOptional);

/// <summary>Flags of which at least one must be given.</summary>
internal sealed record Alternatives(IReadOnlyList<string> Names, SourceSpan Span);

/// <summary>The <c>tools</c>, <c>env</c> and <c>one_of</c> of <c>requires</c>.</summary>
internal sealed record Needs(IReadOnlyList<Need> Tools, IReadOnlyList<Need> Env, IReadOnlyList<Alternatives> OneOf)
{
    public static readonly Needs None = new([], [], []);

    public bool IsEmpty => Tools.Count + Env.Count + OneOf.Count == 0;

    public Needs And(Needs inner) =>
        inner.IsEmpty ? this : new(Merged(Tools, inner.Tools), Merged(Env, inner.Env), [.. OneOf.Union(inner.OneOf)]);

    private static List<Need> Merged(IReadOnlyList<Need> outer, IReadOnlyList<Need> inner) =>
        [
            .. outer
                .Concat(inner)
                .GroupBy(need => need.Name)
                .Select(same => new Need(
                    same.Key,
                    same.LastOrDefault(need => need.Note is not null)?.Note,
                    same.All(need => need.IsOptional)
                )),
        ];
}

internal sealed record FilePattern(TemplateText Glob, bool IsExclusion);

internal enum FreshnessMethod
{
    Checksum,
    Timestamp,
    None,
}

/// <param name="Method"><c>checksum</c>, <c>timestamp</c> or <c>none</c>; it may be a template.</param>
/// <param name="CheckedOnce">Bodega's <c>initial_status</c>: later calls in the same run are skipped.</param>
internal sealed record FreshnessRules(
    IReadOnlyList<FilePattern> Sources,
    IReadOnlyList<FilePattern> Generates,
    IReadOnlyList<TemplateText> Status,
    TemplateText? Method,
    bool UsesGitignore,
    bool CheckedOnce
)
{
    public static readonly FreshnessRules None = new([], [], [], null, false, false);

    /// <summary>Null unless results are kept, which takes <see cref="Sources"/>.</summary>
    public CacheRules? Cache { get; init; }
}

/// <summary>What <c>cache</c> says of a result and its key.</summary>
/// <param name="Env">Patterns of names. One that starts with <c>!</c> leaves names out.</param>
internal sealed record CacheRules(
    IReadOnlyList<string> Env,
    IReadOnlyList<ValueSource> Key,
    Leftovers Leftovers = default,
    bool Replays = true
);

/// <summary>What becomes of the outputs of an earlier run, which the cmds may not write again.</summary>
internal enum Leftovers
{
    /// <summary>A result that has one is not kept.</summary>
    Refused,

    /// <summary>They are removed before the cmds run.</summary>
    Removed,

    /// <summary>The tool leaves only good files alone, so they are part of the result.</summary>
    Kept,
}
