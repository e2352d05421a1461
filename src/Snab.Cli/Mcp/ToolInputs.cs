using System.Globalization;
using System.Text.Json;
using Snab.Cli.Runs;

namespace Snab.Cli.Mcp;

/// <summary>What a client may give a task, and the way from its JSON to checked values. No command line is made.</summary>
internal sealed class ToolInputs
{
    private readonly ParsedLine _line;
    private readonly List<Parameter> _declared;
    private readonly List<Parameter> _wildcards;
    private readonly Parameter? _extraWords;
    private readonly Dictionary<string, string> _inputNames;

    /// <param name="line">The server's own. A flag of the file that stands there holds for every call.</param>
    public ToolInputs(Bundle bundle, TaskDefinition task, ParsedLine line)
    {
        (Bundle, Task, _line) = (bundle, task, line);
        _declared = bundle.ParametersOf(task);
        _wildcards = [.. Enumerable.Range(1, task.Name.Count('*')).Select(Wildcard)];
        if (task.ExtraWords == ExtraWords.PassedThrough && KeepsWordsAsText(task))
            _extraWords = Undeclared("args", "Words to pass to the command") with { IsMultiple = true };
        Offered = [.. _wildcards, .. _declared.Where(one => !one.IsSecret && !one.IsHidden && Fixed(one) is null)];
        if (_extraWords is not null)
            Offered.Add(_extraWords);
        List<string> names = [.. Offered.Select(one => one.Name).Distinct()];
        _inputNames = names.Zip(ToolNames.For(names, signs: "-.")).ToDictionary();
    }

    public Bundle Bundle { get; }

    public TaskDefinition Task { get; }

    public List<Parameter> Offered { get; }

    /// <summary>A required parameter that nothing can give, so that every call would fail.</summary>
    public Parameter? Unreachable => LeftToEnvironment.FirstOrDefault(one => one.Env is null);

    private IEnumerable<Parameter> LeftToEnvironment =>
        _declared.Where(one => one.IsRequired && !one.HasDefault && !Offered.Contains(one) && Fixed(one) is null);

    /// <summary>To a Taskfile, and to make, a word that nothing declares may be code.</summary>
    public static bool KeepsWordsAsText(TaskDefinition task) =>
        task.ImportedFrom is null && !task.Origin.Conventions.MixesVariablesAndEnvironment;

    /// <summary>An offered parameter's name, respelt where the models' APIs would refuse it.</summary>
    public string NameOf(Parameter parameter) => _inputNames[parameter.Name];

    public TaskRequest Bind(IDictionary<string, JsonElement> arguments)
    {
        var given = arguments.ToDictionary(one => one.Key, one => WordsOf(Named(one.Key), one.Value));
        IReadOnlyList<string>? Given(Parameter parameter) =>
            Offered.Contains(parameter) && given.GetValueOrDefault(NameOf(parameter)) is [_, ..] words
                ? words
                : Fixed(parameter);

        // An empty arg after one that is left out has no place, and is left out too.
        bool IsThere(Parameter arg) => Given(arg) is not null || arg.HasDefault;
        foreach (var arg in Task.Args.SkipWhile(IsThere).Where(arg => !arg.IsRequired && Given(arg) is [""]))
            given.Remove(NameOf(arg));
        RequireEnvironment();
        var extraWords = _extraWords is null ? null : Given(_extraWords);
        var request = NamedTasks.Request(Bundle, Match(Given), Given, extraWords ?? []);
        RequireNoGap(request.Values, one => Given(one) is not null);
        return request;
    }

    // The binder would tell the caller to give it.
    private void RequireEnvironment()
    {
        if (LeftToEnvironment.FirstOrDefault(one => !EnvironmentValues.Of(Task, [one])[0].IsGiven) is { } missing)
            throw new Misuse(
                $"{missing.Display} is missing, and a call cannot give it",
                $"set {missing.Env} in the server's environment"
            );
    }

    // By name, since the file may have been loaded again.
    private IReadOnlyList<string>? Fixed(Parameter parameter)
    {
        var flag = _line.Root.Flags.FirstOrDefault(flag => flag.Name == parameter.Name);
        return flag is not null && _line.Notes.Flags.Contains(flag) ? _line.WordsOf(flag) : null;
    }

    private Parameter Wildcard(int number)
    {
        var isOnly = Task.Name.Count('*') == 1;
        var usage = isOnly ? $"The text for the * in {Task.Name}" : $"The text for * number {number} in {Task.Name}";
        return Undeclared(isOnly ? "match" : $"match{number}", usage) with { IsRequired = true };
    }

    private Parameter Undeclared(string name, string usage)
    {
        while (_declared.Exists(one => one.Name == name))
            name += "_";
        return new()
        {
            Name = name,
            Usage = usage,
            IsFlag = false,
        };
    }

    private Parameter Named(string name)
    {
        if (Offered.FindLast(one => NameOf(one) == name) is { } offered)
            return offered;
        if (_declared.Find(one => one.Name == name && one.IsSecret && !one.IsHidden) is { } secret)
            throw new Misuse(
                $"{secret.Display} is a secret, which a call cannot give",
                secret.Env is { } env ? $"set {env} in the server's environment" : "give it an 'env' in the task file"
            );
        var names = Offered.ConvertAll(NameOf);
        var known = names.Count == 0 ? "this tool takes none" : $"this tool takes {string.Join(", ", names)}";
        throw new Misuse($"unknown input '{name}'", Suggestion.DidYouMean(name, names) ?? known);
    }

    private TaskMatch Match(Func<Parameter, IReadOnlyList<string>?> given)
    {
        if (_wildcards.Count == 0)
            return new TaskMatch(Task);
        var values = new ParameterBinder { Given = given }.Bind(_wildcards, []);
        var parts = Task.Name.Split('*');
        var name = parts[0] + string.Concat(values.All.Zip(parts[1..], (text, after) => text.Value.Data + after));
        // On the command line the name would reach that other task, with its own guards.
        return Bundle.Tasks.Find(name) is { } match && match.Task.Name == Task.Name
            ? match
            : throw new Misuse($"'{name}' is the name of another command", "call its tool, if it has one");
    }

    // A command line cannot skip an arg. Here that would move the later ones up in "$@".
    private void RequireNoGap(BoundValues values, Func<Parameter, bool> isGiven)
    {
        bool IsEmpty(Parameter arg) => values.Of(arg) is { Value.Data: null, PendingWords: null };
        var fromGap = Task.Args.SkipWhile(arg => !IsEmpty(arg)).ToList();
        if (fromGap.Count > 0 && fromGap.Append(_extraWords).OfType<Parameter>().FirstOrDefault(isGiven) is { } later)
            throw new Misuse($"{later.Display} needs {fromGap[0].Display} before it", $"give {fromGap[0].Name} too");
    }

    private static List<string> WordsOf(Parameter parameter, JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => [],
            JsonValueKind.String when value.ValueEquals("") && TakesEmptyAsLeftOut(parameter) => [],
            JsonValueKind.Array when parameter.IsMultiple =>
            [
                .. value.EnumerateArray().Select(one => WordOf(parameter, one)),
            ],
            _ => [WordOf(parameter, value)],
        };

    // Some models fill in every input.
    private static bool TakesEmptyAsLeftOut(Parameter parameter) =>
        (!parameter.IsRequired || parameter.HasDefault)
        && (parameter.ChoicesScript is not null || ParameterTypes.Objection(parameter, "") is not null);

    private static string WordOf(Parameter parameter, JsonElement value)
    {
        Misuse Invalid(string hint) => new($"invalid value for {parameter.Display}", hint);
        switch (value.ValueKind)
        {
            case JsonValueKind.String:
                var text = value.GetString()!;
                return text.Contains('\0')
                    ? throw Invalid("no program can be given a NUL character, or half of a surrogate pair")
                    : text;
            // To JSON Schema, 3.0 and 1e3 are integers.
            case JsonValueKind.Number when parameter.Type is ParameterType.Int or ParameterType.Count:
                var isWhole = value.TryGetDecimal(out var number) && decimal.IsInteger(number);
                return isWhole ? number.ToString("0", CultureInfo.InvariantCulture) : value.GetRawText();
            case JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False:
                return value.GetRawText();
            default:
                throw Invalid($"it must be {(parameter.IsMultiple ? "a list of" : "one")} {parameter.TypeName}");
        }
    }
}
