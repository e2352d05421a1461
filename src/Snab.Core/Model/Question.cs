namespace Snab.Core.Model;

/// <summary>A <c>prompt</c> written as a map. The reply is <c>ANSWER</c>.</summary>
/// <param name="Options">Each gives one option, or one for each line of a command's output.</param>
/// <param name="Answer">A task to run once the reply is valid.</param>
internal sealed record Question(
    QuestionKind Kind,
    TemplateText Message,
    IReadOnlyList<ValueSource> Options,
    TemplateText? Validate,
    TaskDefinition? Answer
);

internal enum QuestionKind
{
    Input,
    Password,
    Confirm,
    Select,
    MultiSelect,
    Multiline,
}
