namespace Snab.Core.Model;

/// <summary>Messages to print as a task starts and ends.</summary>
internal sealed record TaskLog(
    TemplateText? Start,
    TemplateText? Success,
    TemplateText? Error,
    IReadOnlyList<ExitMessage> ErrorsByCode
)
{
    public TemplateText?[] Messages => [Start, Success, Error, .. ErrorsByCode.Select(entry => entry.Message)];
}

internal sealed record ExitMessage(int Code, TemplateText Message);
