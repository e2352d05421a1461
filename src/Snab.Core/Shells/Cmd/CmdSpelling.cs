using Snab.Core.Processes;
using Snab.Core.Templates;

namespace Snab.Core.Shells.Cmd;

/// <summary>Quotes or escapes a value for its place in a batch file.</summary>
internal static class CmdSpelling
{
    /// <param name="before">The file so far, with its values spelled.</param>
    public static string Of(CmdSlot slot, TextPiece value, string before, string after)
    {
        var text = value.Text;
        if (slot is { Use: CmdUse.Text, IsInQuotes: false })
            return string.Concat(text.Select(c => "&|<>^()\"".Contains(c) ? $"^{c}" : $"{c}"));
        if (text.Contains('"'))
            throw CmdRefusal.Of(value, "it has a double quote", "let the program read it from the environment");
        if (slot.Use == CmdUse.Text)
            return text;

        var spelling = slot.IsInQuotes ? text : string.Join(' ', value.Words.Select(WindowsCommandLine.Quote));
        var isQuotedForProgram = slot.IsInQuotes != (slot.Use == CmdUse.Disputed);
        const string Hint = "put the whole word in one pair of double quotes";
        if (before.EndsWith('\\') && spelling.StartsWith('"'))
            throw CmdRefusal.Of(value, "the backslash before it would escape its quotes", Hint);
        if (!isQuotedForProgram && ProgramQuotes.Meet(before, spelling, after))
            throw CmdRefusal.Of(value, "with the quote beside it, a program would get a quote as text", Hint);

        var padding = ProgramQuotes.Padding(before + spelling, after);
        if (padding != "" && slot.Use == CmdUse.Unknown)
            throw CmdRefusal.Of(
                value,
                "its last backslash would escape the quote for a program, but not for echo or set",
                "leave that backslash out"
            );
        return spelling + padding;
    }
}
