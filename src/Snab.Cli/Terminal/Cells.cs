using System.Globalization;
using Spectre.Console;

namespace Snab.Cli.Terminal;

/// <summary>Text as the columns that it takes on a terminal, where a character may take two, or none.</summary>
internal static class Cells
{
    public static int Of(string text) => System.Text.Ascii.IsValid(text) ? text.Length : text.GetCellWidth();

    public static string Pad(string text, int width) => text + new string(' ', Math.Max(0, width - Of(text)));

    /// <summary>The longest start of the text that fits, without splitting a character.</summary>
    public static string Cut(string text, int width)
    {
        var (end, used) = (0, 0);
        while (end < text.Length)
        {
            var character = StringInfo.GetNextTextElement(text, end);
            used += Of(character);
            if (used > width)
                break;
            end += character.Length;
        }
        return text[..end];
    }
}
