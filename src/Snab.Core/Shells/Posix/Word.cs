namespace Snab.Core.Shells.Posix;

/// <summary>A word as written, and the values that are part of it.</summary>
internal sealed record Word(int Start, string Text, List<Slot> Slots)
{
    public bool IsAssignment =>
        ShellNames.NameLength(Text) is > 0 and var name
        && Text.AsSpan(name) is var rest
        && (
            rest is ['=', ..] or ['+', '=', ..] || (rest is ['[', ..] && rest.Contains("]=", StringComparison.Ordinal))
        );

    /// <summary>A list here is joined, because a second word would be taken for a command.</summary>
    public void KeepWhole()
    {
        foreach (var slot in Slots.Where(slot => slot.Place == Place.Bare))
            slot.Place = Place.BareWord;
    }

    public void UseAs(WordUse use, int before = int.MaxValue)
    {
        foreach (var slot in Slots.Where(slot => slot.Position - Start < before && slot.Use < use))
            slot.Use = use;
    }
}
