using Snab.Cli.Help;

namespace Snab.Cli.Runs;

/// <summary>Asks for a flag's or an arg's value until it is valid.</summary>
internal sealed class ParameterQuestion(IPrompter prompter, ScriptedValues scripted)
{
    private const string NoChoice = "(none)";
    private const string ComputedDefault = "(the default)";
    private const string AnotherValue = "(type another)";

    private static readonly TimeSpan ScriptLimit = TimeSpan.FromSeconds(10);

    /// <summary>The words of the reply; none when an optional value is left as it is.</summary>
    public IReadOnlyList<string> Ask(Parameter parameter)
    {
        var isRequired = parameter is { IsRequired: true, HasDefault: false };
        var options = OptionsOf(parameter);
        while (true)
        {
            var words = Reply(parameter, options, isRequired);
            if (Objection(parameter, words, isRequired) is not { } objection)
                return words!;
            Streams.Error.TryWrite(Style.For(Streams.Error).Red(objection) + "\n");
        }
    }

    private static string? Objection(Parameter parameter, List<string>? words, bool isRequired)
    {
        if (words is null)
            return "a quote is never closed";
        if (words.Count == 0 && isRequired)
            return "a value is required";
        var values = parameter.Separator is { } separator ? words.SelectMany(word => word.Split(separator)) : words;
        return values.Select(word => ParameterBinder.Objection(parameter, word)).OfType<string>().FirstOrDefault();
    }

    private List<string> OptionsOf(Parameter parameter)
    {
        if (parameter.Type == ParameterType.Bool)
            return ["false", "true"];
        if (parameter.Choices.Count > 0)
            return [.. parameter.Choices];
        // A picker shows what was chosen.
        if (parameter.IsSecret)
            return [];
        var words = parameter.CandidateScript is null
            ? parameter.Candidates
            : scripted.Of(parameter, ScriptLimit).Select(candidate => candidate.Word);
        List<string> options = [.. words.Distinct()];
        // What `complete` offers is not all that is allowed.
        if (options.Count > 0 && parameter.ChoicesScript is null)
            options.Add(AnotherValue);
        return options;
    }

    private List<string>? Reply(Parameter parameter, List<string> options, bool isRequired)
    {
        var plain = parameter with { Choices = [], ChoicesScript = null, Env = null, IsRequired = false };
        var question = $"{parameter.Display} {ParameterText.Explain(plain)}".Trim();
        if (options.Count == 0)
            return Typed(parameter, question);
        var picked = parameter.IsMultiple
            ? [.. ((ValueList)prompter.Ask(QuestionKind.MultiSelect, question, options)).Cast<string>()]
            : PickOne(parameter, question, options, isRequired);
        if (!picked.Remove(AnotherValue))
            return picked;
        return Typed(parameter, question) is { } typed ? [.. picked, .. typed] : null;
    }

    private List<string> PickOne(Parameter parameter, string question, List<string> options, bool isRequired)
    {
        var unset = parameter.Type == ParameterType.Bool ? "false" : NoChoice;
        var unchanged = parameter.DefaultScript is null ? parameter.Default?[0] ?? unset : ComputedDefault;
        var offered = isRequired ? options : [.. options.Prepend(unchanged).Distinct()];
        var choice = (string)prompter.Ask(QuestionKind.Select, question, offered);
        return choice == unchanged && !isRequired ? [] : [choice];
    }

    private List<string>? Typed(Parameter parameter, string question)
    {
        var text = (string)prompter.Ask(parameter.IsSecret ? QuestionKind.Password : QuestionKind.Input, question, []);
        if (text == "")
            return [];
        return parameter.IsMultiple ? ShellWords.Split(text) : [text];
    }
}
