using System.CommandLine;
using System.Globalization;
using Snab.Core.Diagnostics;
using Snab.Core.Model;

namespace Snab.Cli.CommandTree;

/// <summary>The words that each flag and arg was given.</summary>
/// <param name="ExtraWords">Positional words that no arg declares, where the task takes such.</param>
internal sealed record ParsedLine(Dictionary<Parameter, IReadOnlyList<string>> Words, IReadOnlyList<string> ExtraWords)
{
    public IReadOnlyList<string>? WordsOf(Parameter parameter) => Words.GetValueOrDefault(parameter);
}

/// <summary>
/// Has System.CommandLine deal the words out to the options and arguments of the one branch that is in use. It
/// sees a number in place of each value, so that no text of a caller's can mean anything to it.
/// </summary>
internal sealed class CommandLineParser
{
    private readonly List<string> _tokens = [];
    private readonly List<string> _values = [];
    private readonly Dictionary<Parameter, Symbol> _symbols = new(ReferenceEqualityComparer.Instance);

    public static ParsedLine Parse(ScannedLine line)
    {
        if (line.Faults.Count > 0)
            throw new SnabException(FailureKind.Usage, line.Faults);
        var parsed =
            line.Flags.Count + line.Positionals.Count == 0
                ? new ParsedLine([], [])
                : new CommandLineParser().Deal(line);
        if (parsed.ExtraWords is [var extra, ..] && line.Command.Task?.ExtraWords is null or ExtraWords.Refused)
            throw Unexpected(line.Command, extra);
        return line.CliArguments.Count > 0 && line.Command.Task is not null
            ? parsed with
            {
                ExtraWords = line.CliArguments,
            }
            : parsed;
    }

    private static SnabException Unexpected(CommandNode command, string word) =>
        new(
            FailureKind.Usage,
            $"unexpected argument '{word}'",
            mend: Suggestion.DidYouMean(word, command.Children.Select(child => child.Word))
                ?? $"'{command.Path}' takes {(command.Args.Count == 0 ? "no arguments" : "only " + string.Join(' ', command.Args.Select(arg => arg.Display)))}"
        );

    private ParsedLine Deal(ScannedLine line)
    {
        var command = new Command("command") { TreatUnmatchedTokensAsErrors = false };
        foreach (var (flag, word) in line.Flags)
        {
            if (!_symbols.TryGetValue(flag, out var option))
            {
                // A declared flag and one of snab's may share a name.
                option = _symbols[flag] = new Option<string[]>($"--{_symbols.Count}")
                {
                    Arity = ArgumentArity.OneOrMore,
                    CustomParser = Unconverted,
                };
                command.Options.Add((Option)option);
            }
            _tokens.AddRange(option.Name, Placeholder(word));
        }
        foreach (var arg in line.Command.Args)
            command.Arguments.Add(
                (Argument)(
                    _symbols[arg] = new Argument<string[]>(arg.Name)
                    {
                        Arity = arg.IsMultiple ? ArgumentArity.ZeroOrMore : ArgumentArity.ZeroOrOne,
                        CustomParser = Unconverted,
                    }
                )
            );
        _tokens.AddRange(["--", .. line.Positionals.Select(Placeholder)]);

        var result = command.Parse(
            _tokens,
            new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null }
        );
        Dictionary<Parameter, IReadOnlyList<string>> words = new(ReferenceEqualityComparer.Instance);
        foreach (var (parameter, symbol) in _symbols)
        {
            if (result.GetResult(symbol) is { Tokens.Count: > 0 } found)
                words[parameter] = [.. found.Tokens.Select(token => ValueOf(token.Value))];
        }
        return new ParsedLine(words, [.. result.UnmatchedTokens.Select(ValueOf)]);
    }

    // Only the tokens are read, and the library's own conversion would start reflection.
    private static string[] Unconverted(System.CommandLine.Parsing.ArgumentResult _) => [];

    private string Placeholder(string word)
    {
        _values.Add(word);
        return (_values.Count - 1).ToString(CultureInfo.InvariantCulture);
    }

    private string ValueOf(string placeholder) => _values[int.Parse(placeholder, CultureInfo.InvariantCulture)];
}
