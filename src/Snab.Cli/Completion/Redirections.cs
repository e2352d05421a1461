using System.Text.RegularExpressions;

namespace Snab.Cli.Completion;

/// <summary>A line's redirections, which are the shell's words and not the program's.</summary>
internal static partial class Redirections
{
    private const string Quoted = """\\.|'[^']*'?|"(?:\\.|[^"\\])*"?""";

    /// <summary>The line without them.</summary>
    public static string Remove(string line) =>
        QuotedOrRedirection().Replace(line, found => found.Groups["target"].Success ? " " : found.Value);

    /// <summary>What is typed of the file's name, when the line ends in a redirection.</summary>
    public static string? OpenTarget(string line)
    {
        var last = QuotedOrRedirection().Matches(line).LastOrDefault();
        var isOpen = last is not null && last.Groups["target"].Success && last.Index + last.Length == line.Length;
        return isOpen ? last!.Groups["target"].Value : null;
    }

    [GeneratedRegex($@"{Quoted}|(?:(?<=\s)\d+|&)?[<>]+[&|]?\s*(?<target>(?:{Quoted}|[^\s<>])*)")]
    private static partial Regex QuotedOrRedirection();
}
