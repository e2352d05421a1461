using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Preparing;

/// <summary>
/// The callers' values that a run has met, to know a piece of one again in the output of a program that read it
/// from the environment or a file.
/// </summary>
internal sealed class CallerTexts
{
    private const string Syntax = "$`\\;&|<>()[]{}'\"*?~#\n";

    // Shorter pieces turn up in an author's own text by chance.
    private const int PieceLength = 3;

    private readonly List<string> _known = [];

    public void Note(Value value)
    {
        if (!value.Marks.HasFlag(Marks.CallerText))
            return;
        lock (_known)
            _known.AddRange(GoFormat.Words(value.Data).Where(IsMoreThanAWord));
    }

    /// <summary>Whether the text has a piece of a known value that would mean something to a shell.</summary>
    public bool ShowIn(string text)
    {
        if (!IsMoreThanAWord(text))
            return false;
        lock (_known)
            return _known.Exists(known => HoldsWhole(known, text) || HoldsWhole(text, known)) || SharesSyntax(text);
    }

    private static bool IsMoreThanAWord(string text) => text.AsSpan().ContainsAny(Syntax + " \t");

    private static bool HoldsWhole(string text, string part) =>
        !string.IsNullOrWhiteSpace(part) && text.Contains(part, StringComparison.OrdinalIgnoreCase);

    private bool SharesSyntax(string text)
    {
        var pieces = _known.SelectMany(PiecesOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return pieces.Count > 0 && PiecesOf(text).Any(pieces.Contains);
    }

    private static IEnumerable<string> PiecesOf(string text)
    {
        for (var start = 0; start + PieceLength <= text.Length; start++)
        {
            if (text.AsSpan(start, PieceLength).ContainsAny(Syntax))
                yield return text.Substring(start, PieceLength);
        }
    }
}
