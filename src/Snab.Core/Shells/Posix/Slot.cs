namespace Snab.Core.Shells.Posix;

/// <summary>The kind of place in a script where a value stands.</summary>
internal enum Place
{
    /// <summary>Unquoted, where a list can be several words.</summary>
    Bare,

    /// <summary>Unquoted, where the shell takes one word only, as in an assignment.</summary>
    BareWord,
    DoubleQuotes,
    SingleQuotes,
    DollarQuotes,
    HereDocument,
    Comment,

    /// <summary>The shell evaluates what stands here, so only a number is safe.</summary>
    Arithmetic,

    /// <summary>No way is known to keep text as text here.</summary>
    Unsafe,
}

/// <summary>A place where a value stands in a script.</summary>
internal sealed class Slot(int position, Place place)
{
    /// <summary>Stands for a value while a script is scanned. No script or value can hold it.</summary>
    public const char Mark = '\0';

    public int Position { get; } = position;

    public Place Place { get; set; } = place;

    /// <summary>The command evaluates this word as a number or, through a subscript, as a variable's name.</summary>
    public WordUse Use { get; set; }

    /// <summary>The <c>$</c> or backslash just before it, which must not act on what is put here.</summary>
    public char? Lead { get; init; }
}

internal enum WordUse
{
    Text,
    VariableName,
    Number,
}

/// <summary>A change to the script's own text.</summary>
internal sealed record Edit(int Start, int Length, string Text);

/// <param name="ArgumentsAt">Where more arguments for the script's last command can go, if anywhere.</param>
internal sealed record ScannedScript(IReadOnlyList<Slot> Slots, IReadOnlyList<Edit> Edits, int? ArgumentsAt);
