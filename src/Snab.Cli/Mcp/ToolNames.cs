using System.IO.Hashing;

namespace Snab.Cli.Mcp;

/// <summary>Names of letters, digits, _ and -, up to 64 long. The protocol allows more, but the models' APIs do not.</summary>
internal static class ToolNames
{
    private const int MaxLength = 64;
    private const int SuffixLength = 9;

    /// <summary>A name for each task, in order. Which task gets which does not depend on that order.</summary>
    /// <param name="signs">Those that may stay. The name of an input may have a dot too.</param>
    public static List<string> For(List<string> tasks, string signs = "-")
    {
        var spellings = tasks.ConvertAll(task => Spelled(task, signs));
        var uses = spellings.CountBy(spelling => spelling).ToDictionary();
        HashSet<string> taken = [.. spellings];
        HashSet<string> kept = [];
        string NameOf(string task, string spelling)
        {
            var isTelling = task.All(char.IsAscii) && spelling.Length is > 0 and <= MaxLength;
            if (isTelling && (spelling == task || uses[spelling] == 1) && kept.Add(spelling))
                return spelling;
            var start = spelling[..Math.Min(spelling.Length, MaxLength - SuffixLength)];
            for (var hash = XxHash32.HashToUInt32(OsText.Encode(task)); ; hash++)
            {
                if (taken.Add($"{start}_{hash:x8}"))
                    return $"{start}_{hash:x8}";
            }
        }
        return [.. tasks.Zip(spellings, NameOf)];
    }

    private static string Spelled(string task, string signs) =>
        string.Concat(
            task.Select(letter => char.IsAsciiLetterOrDigit(letter) || signs.Contains(letter) ? letter : '_')
        );
}
