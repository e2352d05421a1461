using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Binding;

/// <param name="IsGiven">The value came from the command line, a call or the environment, and is not the default.</param>
internal sealed record BoundValue(Parameter Parameter, Value Value, bool IsGiven)
{
    /// <summary>The words so far, while the command of its <c>value</c>, <c>choices</c> or <c>check</c> has yet to be asked.</summary>
    public IReadOnlyList<string>? PendingWords { get; init; }
}

/// <summary>The checked values of a task's flags and args.</summary>
/// <param name="ExtraWords">Positional words that no arg declares.</param>
internal sealed record BoundValues(IReadOnlyList<BoundValue> All, IReadOnlyList<string> ExtraWords)
{
    public static readonly BoundValues None = new([], []);

    public bool ArePending => All.Count > 0 && All.Any(bound => bound.PendingWords is not null);

    /// <summary>What a cmd has as <c>"$@"</c>.</summary>
    public TextPiece Positionals =>
        field ??= new(
            [
                .. All.Where(bound => !bound.Parameter.IsFlag).SelectMany(bound => GoFormat.Words(bound.Value.Data)),
                .. ExtraWords,
            ],
            default
        )
        {
            IsSecret = All.Any(bound => !bound.Parameter.IsFlag && bound.Value.Marks.HasFlag(Marks.Secret)),
        };

    /// <summary>The same words, for templates.</summary>
    public Value Arguments =>
        new(new ValueList(Positionals.Words), Marks.CallerText | (Positionals.IsSecret ? Marks.Secret : Marks.None));

    /// <summary>What the flags and args of <c>type: file</c> name.</summary>
    public IEnumerable<string> Files =>
        All.Where(bound => bound.Parameter.Type == ParameterType.File)
            .SelectMany(bound => GoFormat.Words(bound.Value.Data));

    public BoundValue? Of(Parameter parameter) =>
        All.FirstOrDefault(bound => ReferenceEquals(bound.Parameter, parameter));

    public Scope AddTo(Scope scope)
    {
        foreach (var bound in All)
            scope = scope.With(bound.Parameter.TemplateName, bound.Value);
        return scope;
    }
}
