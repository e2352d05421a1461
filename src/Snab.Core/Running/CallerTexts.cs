using Snab.Core.Model;
using Snab.Core.Shells;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running;

/// <summary>
/// The callers' values that a run has met, to know a piece of one again in the output of a program that read it
/// from the environment or a file.
/// </summary>
internal sealed class CallerTexts
{
    // Shorter pieces turn up in an author's own text by chance.
    private const int PieceLength = 3;

    private readonly List<string> _known = [];

    public void Note(Value value)
    {
        if (!value.Marks.HasFlag(Marks.CallerText))
            return;
        lock (_known)
            _known.AddRange(GoFormat.Words(value.Data).Where(word => HoldsSyntax(word)));
    }

    /// <summary>Whether the text has a piece of a known value that would mean something to a shell.</summary>
    public bool ShowIn(string text)
    {
        if (!HoldsSyntax(text))
            return false;
        lock (_known)
            return _known.Count > 0 && SharesPiece(text);
    }

    private static bool HoldsSyntax(ReadOnlySpan<char> text)
    {
        foreach (var c in text)
        {
            if (!ShellWords.IsPlainCharacter(c))
                return true;
        }
        return false;
    }

    private bool SharesPiece(string text)
    {
        var pieces = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var known in _known)
        {
            var (shorter, longer) = known.Length < text.Length ? (known, text) : (text, known);
            if (shorter.Length < PieceLength && longer.Contains(shorter, StringComparison.OrdinalIgnoreCase))
                return true;
            pieces.UnionWith(PiecesOf(known));
        }
        return PiecesOf(text).Any(pieces.Contains);
    }

    private static IEnumerable<string> PiecesOf(string text)
    {
        for (var start = 0; start + PieceLength <= text.Length; start++)
        {
            if (HoldsSyntax(text.AsSpan(start, PieceLength)))
                yield return text.Substring(start, PieceLength);
        }
    }
}
