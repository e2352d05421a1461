using Snab.Core.Templates;

namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>How the script is quoted where a value stands.</summary>
internal enum Place
{
    /// <summary>Unquoted, where a list can be several words.</summary>
    Bare,

    /// <summary>Unquoted, where the shell takes one word only, as in an assignment.</summary>
    BareWord,

    /// <summary>In double quotes, a here-document or arithmetic, where a reference needs no quotes of its own.</summary>
    Expanding,
    SingleQuotes,
    DollarQuotes,
    Comment,

    /// <summary>The quoting is not known, so only text that reads the same in any quoting can go here.</summary>
    Unknown,

    /// <summary>It would be part of the script's own syntax, such as a here-document's delimiter.</summary>
    Syntax,

    /// <summary>It would complete the name of a variable that is set or read, as in <c>TOKEN_…=x</c>.</summary>
    Name,
}

/// <summary>What the shell does with a word once it has expanded it. Each takes fewer values than the one before.</summary>
internal enum Use
{
    /// <summary>Nothing: it is known to stay text.</summary>
    Text,

    /// <summary>It may end up as a number or a variable's name, by way of a variable or a command's output.</summary>
    EvaluatedLater,

    /// <summary>By the same ways it may end up anywhere, and be expanded again.</summary>
    ExpandedLater,

    /// <summary>It is a variable's name, or goes into a variable that is a number or a reference.</summary>
    Name,

    /// <summary>Anything that is not known to leave it alone.</summary>
    Unknown,

    /// <summary>It is expanded a second time, with splitting and globbing.</summary>
    Reexpanded,

    Number,
}

/// <summary>A place where a value stands in a script.</summary>
internal sealed class Slot(int position, Place place, TextPiece value)
{
    public int Position => position;

    public TextPiece Value => value;

    public Place Place { get; set; } = place;

    public Use Use { get; private set; }

    /// <summary>The <c>$</c> or backslash just before it, which must not act on what is put here.</summary>
    public char? Lead { get; init; }

    public bool IsInDoubleQuotes { get; set; }

    /// <summary>A function can be exported, and then runs in another process.</summary>
    public bool IsInFunction { get; init; }

    /// <summary>It is inside an unquoted <c>${ }</c> whose result is split and globbed, quotes or not.</summary>
    public bool IsSplitLater { get; set; }

    /// <summary>It is in a regular expression in which quotes do not make it literal.</summary>
    public bool IsInRegex { get; set; }

    /// <summary>The text that the lead stands for. Unquoted, a backslash only quotes the next character.</summary>
    public string LeadText => Lead == '\\' && Place is Place.Bare or Place.BareWord ? "" : $"{Lead}";

    public void UseAs(Use use) => Use = use > Use ? use : Use;
}
