using Snab.Cli.Help;

namespace Snab.Cli.Docs;

/// <summary>The pages of a program's manual, each with a file name that no other has on any file system.</summary>
internal sealed class Manual
{
    private readonly Dictionary<CommandNode, string[]> _words = [];

    /// <summary>It describes the program as it is when installed.</summary>
    public Manual(Bundle bundle, Grammar grammar)
    {
        Root = CommandNode.RootOfWhole(new Identity(ProgramName.Of(bundle), bundle.Path), bundle, grammar);
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (var command in Root.Descendants().Prepend(Root))
        {
            var own = command.Parent is null ? command.Word : FileWord(command.Word);
            string[] words = [.. command.Parent is { } parent ? _words[parent] : [], own];
            for (var repeat = 2; !taken.Add(string.Join('_', words).Replace('-', '_')); repeat++)
                words[^1] = $"{own}-{repeat}";
            _words[command] = words;
            Pages.Add(new CommandPage(command, PageScope.FileOnly));
        }
    }

    public CommandNode Root { get; }

    public List<CommandPage> Pages { get; } = [];

    /// <summary>Stands in each page's first line, and shows that the page may be replaced.</summary>
    public string Mark => $"Generated for {Root.Word} by 'docs generate'; do not edit.";

    public string NameOf(CommandNode command, char separator) => string.Join(separator, _words[command]);

    private static string FileWord(string word) =>
        string.Concat(word.Take(60).Select(c => char.IsLetterOrDigit(c) || c is '_' or '.' ? c : '-'));
}
