using Snab.Cli.Application;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Shells;
using Snab.Core.Shells.PowerShell;

namespace Snab.Cli.Completion;

/// <summary>
/// The hidden command behind the completion scripts. <c>__complete SHELL WORDS… CURRENT</c> prints a line for each
/// candidate, with a tab before its description. bash and PowerShell send the line unsplit, and get it quoted.
/// </summary>
internal static class CompletionRequest
{
    public const string Command = "__complete";

    // bash's COMP_TYPE when it only lists, and so inserts none of what is shown.
    private const string BashListing = "63";

    public static int Answer(Identity identity, string[] request)
    {
        try
        {
            Streams.Out.Write(string.Concat(Lines(identity, request).Select(line => line + "\n")));
        }
        catch (SnabException)
        {
            // A message would land in the middle of the user's command line.
        }
        return 0;
    }

    private static IEnumerable<string> Lines(Identity identity, string[] request)
    {
        switch (request)
        {
            case ["bash", var type, var line, var replaced] when line.EndsWith(replaced, StringComparison.Ordinal):
                return ForBash(identity, line, replaced, isListing: type == BashListing);
            case ["powershell", var line]:
                var typed = TypedLine.Read(line, isPowerShell: true);
                return Complete(identity, typed)
                    .Select(candidate => $"{QuoteForPowerShell(candidate.Word)}\t{Line(candidate)}");
            case [var shell, .. var before, var current]:
                var found = CompletionEngine.Complete(identity, before, current);
                return shell == "zsh" && found.Paths is { } kind
                    ? [kind == PathKind.Files ? "\tfiles" : "\tfolders"]
                    : found.Candidates.Select(Line);
            default:
                return [];
        }
    }

    private static List<Candidate> Complete(Identity identity, TypedLine typed) =>
        CompletionEngine.Complete(identity, [.. typed.Finished.Skip(1)], typed.Current).Candidates;

    private static string Line(Candidate candidate) =>
        candidate.Description == "" ? candidate.Word : $"{candidate.Word}\t{OneLine(candidate.Description)}";

    private static string OneLine(string text) => string.Concat(text.Trim().Select(c => char.IsControl(c) ? ' ' : c));

    // readline replaces only what follows the last colon, equals sign or open quote.
    private static IEnumerable<string> ForBash(Identity identity, string line, string replaced, bool isListing)
    {
        var candidates = Complete(identity, TypedLine.Read(line));
        var kept = TypedLine.Read(line[..^replaced.Length]);
        if (!isListing || candidates.Count < 2)
            return candidates.Select(candidate => kept.Continuation(candidate.Word));
        var column = candidates.Max(candidate => candidate.Word.Length) + 2;
        return candidates.Select(candidate =>
            candidate.Description == ""
                ? candidate.Word
                : $"{candidate.Word.PadRight(column)}({OneLine(candidate.Description)})"
        );
    }

    private static string QuoteForPowerShell(string word) =>
        word.All(c => c is '=' or '\\' or '~' || (ShellWords.IsPlainCharacter(c) && c is not (',' or '@')))
            ? word
            : PowerShellScript.Quote(word);
}
