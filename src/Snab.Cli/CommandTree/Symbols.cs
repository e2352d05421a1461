using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Snab.Cli.CommandTree;

/// <summary>The option of each flag and the argument of each arg in one tree.</summary>
internal sealed class Symbols
{
    private readonly Dictionary<Parameter, Symbol> _made = new(ReferenceEqualityComparer.Instance);

    public Symbol Of(Parameter parameter) =>
        _made.TryGetValue(parameter, out var symbol) ? symbol : _made[parameter] = Make(parameter);

    /// <summary>A word as a value of the parameter's type; null when it is none.</summary>
    public static object? ValueOf(Parameter parameter, string word) =>
        parameter.Type switch
        {
            ParameterType.Duration => Duration.Parse(word),
            >= ParameterType.Path => word,
            _ => ParameterTypes.Convert(parameter.Type, word),
        };

    /// <summary>The words that the library found. A switch has one for each use: true, or the count so far.</summary>
    public static List<string> WordsOf(Parameter parameter, SymbolResult? found)
    {
        if (!parameter.TakesValue && found is OptionResult option)
            return SwitchWords(parameter, option.IdentifierTokenCount);
        return [.. (found?.Tokens ?? []).Select(token => token.Value)];
    }

    public static List<string> SwitchWords(Parameter flag, int uses)
    {
        List<string> words = [];
        while (words.Count < uses)
            words.Add(NextSwitchWord(flag, words.LastOrDefault()));
        return words;
    }

    public static string NextSwitchWord(Parameter flag, string? last)
    {
        if (flag.Type == ParameterType.Bool)
            return "true";
        var count = ValueOf(flag, last ?? "0") as long? ?? 0;
        return (count + 1).ToString(CultureInfo.InvariantCulture);
    }

    private static Symbol Make(Parameter parameter) =>
        parameter.Type switch
        {
            ParameterType.Bool => Make<bool>(parameter),
            ParameterType.Count or ParameterType.Int => Make<long>(parameter),
            ParameterType.Float => Make<double>(parameter),
            ParameterType.Duration => Make<TimeSpan>(parameter),
            _ => Make<string>(parameter),
        };

    // The library's own conversion uses reflection and knows no 1h30m. A bad word is reported when values are checked.
    private static Symbol Make<T>(Parameter parameter)
    {
        T? Convert(string word) => ValueOf(parameter, word) is T value ? value : default;
        List<string> Words(ArgumentResult found) => WordsOf(parameter, parameter.IsFlag ? found.Parent : found);

        return parameter.IsMultiple
            ? Make(parameter, found => Words(found).ConvertAll(Convert))
            : Make(parameter, found => Convert(Words(found)[^1]));
    }

    private static Symbol Make<T>(Parameter parameter, Func<ArgumentResult, T> convert)
    {
        if (!parameter.IsFlag)
        {
            // A required one may still come from the environment or a question.
            var arity = parameter.IsMultiple ? ArgumentArity.ZeroOrMore : ArgumentArity.ZeroOrOne;
            return new Argument<T>(parameter.Name) { Arity = arity, CustomParser = convert };
        }
        string[] aliases = parameter.Shorthand is { } letter ? ["-" + letter] : [];
        if (parameter.Aliases.Count > 0)
            aliases = [.. aliases, .. parameter.Aliases.Select(alias => "--" + alias)];
        return new Option<T>(parameter.Display, aliases)
        {
            Arity = parameter.TakesValue ? ArgumentArity.ExactlyOne : ArgumentArity.Zero,
            // With that arity, this only lets the flag be repeated.
            AllowMultipleArgumentsPerToken = true,
            Recursive = parameter.IsPersistent,
            CustomParser = convert,
        };
    }
}
