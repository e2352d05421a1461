using Snab.Core.Shells.PowerShell;

namespace Snab.Cli.Completion;

/// <summary>
/// The hidden command behind the completion scripts. <c>__complete SHELL WORDS… CURRENT</c> prints a line for each
/// candidate, with a tab before its description. bash and PowerShell send the line unsplit, and get it quoted.
/// </summary>
internal static class CompletionRequest
{
    public const string Command = "__complete";

    private const string UnsplitFishLine = "fish-line";

    // bash's COMP_TYPE when it only lists, and so inserts none of what is shown.
    private const string BashListing = "63";

    public static int Answer(Invoker invoker, string[] request)
    {
        // A message would land in the middle of the user's command line.
        Unless.Faulty(() => Streams.Out.Write(string.Concat(Lines(invoker, request).Select(line => line + "\n"))));
        return 0;
    }

    private static IEnumerable<string> Lines(Invoker invoker, string[] request)
    {
        if (request.Length < 2)
            return [];
        if (request is [UnsplitFishLine, var unsplit])
            return Complete(invoker, TypedLine.Read(Redirections.Remove(unsplit))).Select(Line);
        var (shell, words) = (CompletionScripts.ShellArg.Read(request[0]), request[1..]);
        if (shell == Shell.Bash && words.Length == 3 && words[1].EndsWith(words[2], StringComparison.Ordinal))
            return ForBash(invoker, line: words[1], replaced: words[2], isListing: words[0] == BashListing);
        if (shell == Shell.PowerShell && words.Length == 1)
            return Complete(invoker, TypedLine.Read(words[0], isPowerShell: true))
                .Select(candidate => $"{QuoteForPowerShell(candidate.Word)}\t{Line(candidate)}");
        if (shell == Shell.Nushell)
            words = Array.ConvertAll(words, NushellWords.Unquote);
        var found = CompletionEngine.Complete(invoker, words[..^1], words[^1]);
        if (shell == Shell.Nushell)
            return found.Candidates.Select(candidate =>
                Line(candidate with { Word = NushellWords.Quote(candidate.Word) })
            );
        if (shell == Shell.Zsh && found.Paths is { } kind)
            return [kind == PathKind.Files ? "\tfiles" : "\tfolders"];
        return found.Candidates.Select(Line);
    }

    private static List<Candidate> Complete(Invoker invoker, TypedLine typed) =>
        CompletionEngine.Complete(invoker, [.. typed.Finished.Skip(1)], typed.Current).Candidates;

    private static List<Candidate> FilesFor(string current) =>
        CompletionEngine.Fitting(ValueCandidates.Paths(PathKind.Files, current), current).Candidates;

    private static string Line(Candidate candidate) =>
        candidate.Description == "" ? candidate.Word : $"{candidate.Word}\t{OneLine(candidate.Description)}";

    private static string OneLine(string text) => string.Concat(text.Trim().Select(c => char.IsControl(c) ? ' ' : c));

    // readline replaces only what follows the last colon, equals sign or open quote.
    private static IEnumerable<string> ForBash(Invoker invoker, string line, string replaced, bool isListing)
    {
        var target = Redirections.OpenTarget(line);
        var ownText = target ?? Redirections.Remove(line);
        var typed = TypedLine.Read(ownText);
        var candidates = target is null ? Complete(invoker, typed) : FilesFor(typed.Current);
        var kept = TypedLine.Read(ownText[..Math.Max(0, ownText.Length - replaced.Length)]);
        // `$HOME/` stays as it was typed, since quoting it would make it another path.
        string Inserted(Candidate candidate) =>
            replaced.Contains('$') ? replaced + typed.Continuation(candidate.Word) : kept.Continuation(candidate.Word);
        if (!isListing || candidates.Count < 2)
            return candidates.Select(Inserted);
        var column = candidates.Max(candidate => Cells.Of(candidate.Word)) + 2;
        return candidates.Select(candidate =>
            candidate.Description == ""
                ? candidate.Word
                : $"{Cells.Pad(candidate.Word, column)}({OneLine(candidate.Description)})"
        );
    }

    private static string QuoteForPowerShell(string word) =>
        word.All(c => c is '=' or '\\' or '~' || (ShellWords.IsPlainCharacter(c) && c is not (',' or '@')))
            ? word
            : PowerShellScript.Quote(word);
}
