namespace Snab.Core.Shells.Posix;

/// <summary>What the scanners of one script share: their place in it, and what they have found.</summary>
internal sealed class ScriptCursor(string text)
{
    private const int MaxDepth = 200;

    private int _depth;

    public string Text { get; } = text;

    public int At { get; set; }

    /// <summary>Scanning stops here: at the end of the script, a here-document or a pair of backticks.</summary>
    public int End { get; private set; } = text.Length;

    public ReadOnlySpan<char> Rest => Text.AsSpan(Math.Min(At, End), Math.Max(End - At, 0));

    public List<Slot> Slots { get; } = [];

    public List<Edit> Edits { get; } = [];

    /// <summary>Notes the value at the cursor, or after the <c>$</c> or backslash there. False when there is none.</summary>
    public bool TakeSlot(Place place, string leads = "")
    {
        var lead = Rest is [var first, Slot.Mark, ..] && leads.Contains(first) ? first : (char?)null;
        if (lead is null && Rest is not [Slot.Mark, ..])
            return false;
        At += lead is null ? 0 : 1;
        Slots.Add(new Slot(At++, place) { Lead = lead });
        return true;
    }

    /// <summary>Moves to <paramref name="end"/>, noting every value on the way.</summary>
    public void SkipTo(int end, Place place)
    {
        while (At < end)
        {
            if (!TakeSlot(place))
                At++;
        }
    }

    public int Find(char c) => Rest.IndexOf(c) is >= 0 and var offset ? At + offset : End;

    /// <summary>Scans something nested, which stops at <paramref name="end"/> at the latest.</summary>
    public void Nested(int end, Action scan)
    {
        var outer = End;
        End = end;
        if (++_depth > MaxDepth)
            SkipTo(end, Place.Unsafe);
        else
            scan();
        _depth--;
        End = outer;
    }
}
