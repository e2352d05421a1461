using System.Text;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

/// <param name="Shown">The code with its values in place and secrets masked, for people to read.</param>
/// <param name="Variables">The environment variables that the code takes its values from.</param>
/// <param name="Overflow">Those for which the environment has no room, so the script must set them itself.</param>
internal sealed record Script(
    string Code,
    string Shown,
    IReadOnlyDictionary<string, string> Variables,
    IReadOnlyDictionary<string, string> Overflow
)
{
    /// <summary>What a script says when it finds that its variables are gone. It needs no escaping in single quotes.</summary>
    public const string LostValues =
        "snab: this script has lost the environment that holds its values; keep the variables SNAB_*, as sudo -E does";
}

/// <summary>A change to the script's own text.</summary>
internal sealed record Edit(int Start, int Length, string Text);

/// <summary>A script with a mark in the place of each value, on its way to becoming a <see cref="Script"/>.</summary>
internal sealed class ScriptDraft
{
    /// <summary>Stands for a value while a script is scanned. No script or value can hold it.</summary>
    public const char Mark = '\0';

    public const string VariablePrefix = "SNAB_TEXT_";

    private readonly Dictionary<string, string> _variables = [];
    private readonly Dictionary<string, string> _overflow = [];
    private readonly Dictionary<string, string> _names = [];
    private readonly EnvironmentRoom _room = EnvironmentRoom.ForValues();
    private readonly List<Edit> _masks = [];
    private readonly int _shownFrom;

    /// <param name="startup">Code that goes first, and is not shown.</param>
    public ScriptDraft(Rendered code, Rendered? startup = null)
    {
        var text = new StringBuilder();
        if (startup is not null)
            Append([.. startup.Pieces, new CodePiece("\n")], text);
        _shownFrom = text.Length;
        Append(code.Pieces, text);
        (Text, Span) = (text.ToString(), code.Span);
    }

    private ScriptDraft(ScriptDraft old, int position, TextPiece word)
    {
        var added = $" {Mark}";
        int Moved(int at) => at < position ? at : at + added.Length;
        (Text, Span, _shownFrom) = (old.Text.Insert(position, added), old.Span, old._shownFrom);
        _masks = old._masks.ConvertAll(mask => mask with { Start = Moved(mask.Start) });
        Values = old.Values.ToDictionary(value => Moved(value.Key), value => value.Value);
        Values[position + 1] = word;
    }

    public string Text { get; }

    /// <summary>Where the cmd stands in its file.</summary>
    public SourceSpan Span { get; }

    /// <summary>The values, by their position in <see cref="Text"/>.</summary>
    public Dictionary<int, TextPiece> Values { get; } = [];

    public static SnabException Refusal(TextPiece value, string reason, string firstHint = "") =>
        new(
            FailureKind.InvalidTemplate,
            reason,
            value.Span,
            firstHint
                + "read it from the environment (SNAB_FLAG_*, SNAB_ARG_* or env:), or add '| raw' if it is meant as code"
        );

    /// <summary>The same script with one more word, unless that would fall in the start-up code.</summary>
    public ScriptDraft WithWordAt(int position, TextPiece word) =>
        position < _shownFrom ? this : new(this, position, word);

    /// <summary>For people to read, without values or secrets.</summary>
    public string LineAt(int position)
    {
        var start = Text.AsSpan(0, position).LastIndexOf('\n') + 1;
        var end = Text.IndexOf('\n', position) is >= 0 and var next ? next : Text.Length;
        var isSecret = _masks.Exists(mask => mask.Start < end && mask.Start + mask.Length > start);
        return isSecret ? Piece.Mask : Text[start..end].Replace(Mark, '…');
    }

    /// <summary>Keeps a value for the shell, and returns the name of its variable.</summary>
    /// <param name="mayTravel">The code may run under another snab, whose own values must not pass for this one.</param>
    public string Store(string text, bool mayTravel = false)
    {
        if (_names.TryGetValue(text, out var known))
            return known;
        var name = _names[text] = $"{VariablePrefix}{_names.Count + 1}{(mayTravel ? $"_{Environment.ProcessId}" : "")}";
        (_room.TryTake(text) ? _variables : _overflow)[name] = text;
        return name;
    }

    public bool IsInEnvironment(string name) => _variables.ContainsKey(name);

    public Script Finish(List<Edit> code, List<Edit> shown) =>
        new(Apply(code, 0), Apply([.. shown, .. _masks], _shownFrom), _variables, _overflow);

    private void Append(IReadOnlyList<Piece> pieces, StringBuilder text)
    {
        foreach (var piece in pieces)
        {
            if (piece.Text.Contains(Mark))
                throw new SnabException(
                    FailureKind.InvalidTemplate,
                    "a value holds a NUL character, which no command can take",
                    (piece as TextPiece)?.Span ?? default
                );
            if (piece is TextPiece value)
                Values.Add(text.Length, value);
            else if (piece.IsSecret)
                _masks.Add(new Edit(text.Length, piece.Text.Length, Piece.Mask));
            text.Append(piece is CodePiece code ? code.Code : Mark.ToString());
        }
    }

    private string Apply(List<Edit> edits, int from)
    {
        if (edits.Count == 0)
            return Text[from..];
        edits.Sort((a, b) => a.Start != b.Start ? a.Start - b.Start : a.Length - b.Length);
        var (result, at) = (new StringBuilder(), from);
        foreach (var edit in edits.Where(edit => edit.Start >= from))
        {
            result.Append(Text, at, Math.Max(0, edit.Start - at)).Append(edit.Text);
            at = Math.Max(at, edit.Start + edit.Length);
        }
        return result.Append(Text.AsSpan(at)).ToString();
    }
}
