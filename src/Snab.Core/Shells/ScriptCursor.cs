namespace Snab.Core.Shells;

/// <summary>A scanner met something that it cannot follow, so nothing that it found can be trusted.</summary>
internal sealed class ScannerLostException(int position) : Exception
{
    public int Position => position;
}

/// <summary>The place that the scanners of one script have reached.</summary>
internal sealed class ScriptCursor(string text)
{
    private const int MaxDepth = 200;

    private int _depth;

    public string Text { get; } = text;

    public int At { get; set; }

    /// <summary>Scanning stops here: at the end of the script, a here-document or a pair of backticks.</summary>
    public int End { get; private set; } = text.Length;

    public ReadOnlySpan<char> Rest => Text.AsSpan(Math.Min(At, End), Math.Max(End - At, 0));

    /// <summary>The next character, which must be there.</summary>
    public char Next => At < End ? Text[At] : throw Lost();

    public bool Sees(string text) => Rest.StartsWith(text, StringComparison.Ordinal);

    public bool Take(string text)
    {
        var isThere = Sees(text);
        At += isThere ? text.Length : 0;
        return isThere;
    }

    public void Expect(string text)
    {
        if (!Take(text))
            throw Lost();
    }

    public int Find(char c) => Rest.IndexOf(c) is >= 0 and var offset ? At + offset : End;

    public ScannerLostException Lost() => new(Math.Min(At, End));

    /// <summary>Goes one level deeper until disposed, where scanning stops at <paramref name="end"/> at the latest.</summary>
    public Level Nested(int? end = null)
    {
        if (++_depth > MaxDepth)
            throw Lost();
        var level = new Level(this, End);
        End = end ?? End;
        return level;
    }

    internal readonly struct Level(ScriptCursor cursor, int outerEnd) : IDisposable
    {
        public void Dispose()
        {
            cursor._depth--;
            cursor.End = outerEnd;
        }
    }
}
