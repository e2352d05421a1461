namespace Snab.Core.Model;

/// <summary>A flag or a positional argument.</summary>
internal sealed record Parameter
{
    /// <summary>In the order of <see cref="ParameterType"/>.</summary>
    public static readonly string[] TypeNames =
    [
        "string",
        "bool",
        "count",
        "int",
        "float",
        "duration",
        "path",
        "file",
        "dir",
    ];

    public required string Name { get; init; }
    public bool IsFlag { get; init; } = true;
    public SourceSpan Span { get; init; }
    public char? Shorthand { get; init; }

    /// <summary>Other long names, without dashes.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    public string? Usage { get; init; }

    /// <summary>What help calls its value, such as <c>DATE</c>.</summary>
    public string? ValueName { get; init; }

    public ParameterType Type { get; init; }

    /// <summary>The default as written: one item, or several for a list. Null when there is none.</summary>
    public IReadOnlyList<string>? Default { get; init; }

    /// <summary>The command of <c>value: {sh: …}</c>. Only a run asks it.</summary>
    public TemplateText? DefaultScript { get; init; }

    /// <summary>An untouched default is the author's shell code.</summary>
    public bool DefaultIsCode { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The command of <c>choices: {sh: …}</c>.</summary>
    public TemplateText? ChoicesScript { get; init; }

    /// <summary>What separates several values in one word.</summary>
    public string? Separator { get; init; }

    public bool IsRequired { get; init; }
    public bool IsMultiple { get; init; }
    public string? Env { get; init; }
    public string? Min { get; init; }
    public string? Max { get; init; }
    public string? Pattern { get; init; }

    /// <summary>A command that must succeed for each of its items.</summary>
    public Precondition? Check { get; init; }

    public bool IsSecret { get; init; }
    public IReadOnlyList<string> Candidates { get; init; } = [];
    public TemplateText? CandidateScript { get; init; }
    public bool IsHidden { get; init; }
    public bool IsPersistent { get; init; }
    public IReadOnlyList<string> Conflicts { get; init; } = [];
    public IReadOnlyList<string> Needs { get; init; } = [];

    /// <summary>The advice to print when it is used; empty for none, null when it is not deprecated.</summary>
    public string? Deprecation { get; init; }

    public bool TakesValue => Type is not (ParameterType.Bool or ParameterType.Count);

    public bool HasDefault => Default is not null || DefaultScript is not null;

    public string Display => IsFlag ? "--" + Name : $"<{ValueName ?? Name}>";

    public string TemplateName => Name.Replace('-', '_');

    public string ExportedName => (IsFlag ? "SNAB_FLAG_" : "SNAB_ARG_") + TemplateName.ToUpperInvariant();

    /// <summary>The commands that a run may ask about its value.</summary>
    public TemplateText?[] Scripts => [DefaultScript, ChoicesScript, Check?.Script];

    public string TypeName => TypeNames[(int)Type];

    /// <summary>Whether a call's variable of this name gives it its value.</summary>
    public bool IsFilledBy(string variable) => variable.Replace('-', '_') == TemplateName;
}

internal enum ParameterType
{
    String,
    Bool,
    Count,
    Int,
    Float,
    Duration,
    Path,
    File,
    Dir,
}
