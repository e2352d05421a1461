using Snab.Cli.Help;
using Snab.Cli.Terminal;
using Snab.Core.Model;
using Snab.Core.Running;
using Snab.Core.Running.Binding;
using Snab.Core.Shells;

namespace Snab.Cli.Interactive;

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
            var objection =
                words is null ? "a quote is never closed"
                : words.Count == 0 && isRequired ? "a value is required"
                : words
                    .Select(word => ParameterBinder.Objection(parameter, word))
                    .FirstOrDefault(reason => reason is not null);
            if (objection is null)
                return words!;
            Streams.Error.TryWrite(Style.For(Streams.Error).Red(objection) + "\n");
        }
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
            var unchanged =
                parameter.Default is [var preset] ? preset
                : parameter.Type == ParameterType.Bool ? "false"
                : NoChoice;
            var choice = (string)
                prompter.Ask(
                    QuestionKind.Select,
                    question,
                    isRequired ? choices : [.. choices.Prepend(unchanged).Distinct()]
                );
            return choice == unchanged && !isRequired ? [] : [choice];
        }
        var text = (string)prompter.Ask(parameter.IsSecret ? QuestionKind.Password : QuestionKind.Input, question, []);
        return text == "" ? []
            : parameter.IsMultiple ? ShellWords.Split(text)
            : [text];
    }
}
