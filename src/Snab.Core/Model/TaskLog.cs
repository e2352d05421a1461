namespace Snab.Core.Model;

/// <summary>Messages to print as a task starts and ends.</summary>
internal sealed record TaskLog(
    TemplateText? Start,
    TemplateText? Success,
    TemplateText? Error,
    IReadOnlyList<ExitMessage> ErrorsByCode
);

internal sealed record ExitMessage(int Code, TemplateText Message);
