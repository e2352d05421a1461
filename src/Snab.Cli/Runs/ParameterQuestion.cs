using Snab.Cli.Help;

namespace Snab.Cli.Runs;

/// <summary>Asks for a flag's or an arg's value until it is valid.</summary>
internal static class ParameterQuestion
{
    private const string NoChoice = "(none)";

    /// <summary>The words of the reply; none when an optional value is left as it is.</summary>
    public static IReadOnlyList<string> Ask(IPrompter prompter, Parameter parameter)
    {
        var isRequired = parameter is { IsRequired: true, Default: null };
        while (true)
        {
            var words = Reply(prompter, parameter, isRequired);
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
        return words.Select(word => ParameterBinder.Objection(parameter, word)).OfType<string>().FirstOrDefault();
    }

    private static List<string>? Reply(IPrompter prompter, Parameter parameter, bool isRequired)
    {
        var question =
            $"{parameter.Display} {CommandPage.Explain(parameter with { Choices = [], Env = null, IsRequired = false })}".Trim();
        var choices = parameter.Type == ParameterType.Bool ? ["false", "true"] : parameter.Choices;
        if (choices.Count > 0 && parameter.IsMultiple)
            return [.. ((ValueList)prompter.Ask(QuestionKind.MultiSelect, question, choices)).Cast<string>()];
        if (choices.Count > 0)
        {
            var unset = parameter.Type == ParameterType.Bool ? "false" : NoChoice;
            var unchanged = parameter.Default?[0] ?? unset;
            var offered = isRequired ? choices : [.. choices.Prepend(unchanged).Distinct()];
            var choice = (string)prompter.Ask(QuestionKind.Select, question, offered);
            return choice == unchanged && !isRequired ? [] : [choice];
        }
        var text = (string)prompter.Ask(parameter.IsSecret ? QuestionKind.Password : QuestionKind.Input, question, []);
        if (text == "")
            return [];
        return parameter.IsMultiple ? ShellWords.Split(text) : [text];
    }
}
