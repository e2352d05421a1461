using System.Text;
using Snab.Core.Diagnostics;
using Snab.Core.Shells.Posix;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

/// <param name="Shown">The code with its values in place and secrets masked, for people to read.</param>
/// <param name="Variables">The environment variables that the code takes its values from.</param>
internal sealed record Script(string Code, string Shown, IReadOnlyDictionary<string, string> Variables);

/// <summary>A script with a mark in the place of each value, on its way to becoming a <see cref="Script"/>.</summary>
internal sealed class ScriptDraft
{
    private readonly Dictionary<string, string> _variables = [];
    private readonly List<Edit> _masks = [];

    public ScriptDraft(IReadOnlyList<Piece> pieces)
    {
        var text = new StringBuilder();
        foreach (var piece in pieces)
        {
            if (piece.Text.Contains(Slot.Mark))
                throw new SnabException(
                    FailureKind.InvalidTemplate,
                    "a value holds a NUL character, which no command can take",
                    (piece as TextPiece)?.Span ?? default
                );
            if (piece is TextPiece value)
                Values.Add(text.Length, value);
            else if (piece.IsSecret)
                _masks.Add(new Edit(text.Length, piece.Text.Length, Piece.Mask));
            text.Append(piece is CodePiece code ? code.Code : Slot.Mark.ToString());
        }
        Text = text.ToString();
    }

    public string Text { get; }

    /// <summary>The values, by their position in <see cref="Text"/>.</summary>
    public Dictionary<int, TextPiece> Values { get; } = [];

    public static SnabException Refusal(TextPiece value, string reason, string firstMend = "") =>
        new(
            FailureKind.InvalidTemplate,
            reason,
            value.Span,
            firstMend
                + "read it from the environment (SNAB_FLAG_*, SNAB_ARG_* or env:), or add '| raw' if it is meant as code"
        );

    /// <summary>Keeps a value for the shell, and returns the name of its variable.</summary>
    public string Store(string text)
    {
        var name = $"SNAB_TEXT_{_variables.Count + 1}";
        _variables[name] = text;
        return name;
    }

    public Script Finish(List<Edit> code, List<Edit> shown) =>
        new(Apply(code), Apply([.. shown, .. _masks]), _variables);

    private string Apply(List<Edit> edits)
    {
        if (edits.Count == 0)
            return Text;
        edits.Sort((a, b) => a.Start != b.Start ? a.Start - b.Start : a.Length - b.Length);
        var (result, at) = (new StringBuilder(), 0);
        foreach (var edit in edits)
        {
            result.Append(Text, at, Math.Max(0, edit.Start - at)).Append(edit.Text);
            at = Math.Max(at, edit.Start + edit.Length);
        }
        return result.Append(Text.AsSpan(at)).ToString();
    }
}
