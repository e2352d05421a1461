using ModelContextProtocol.Protocol;
using Snab.Cli.Help;

namespace Snab.Cli.Mcp;

/// <summary>A command under its name as a tool.</summary>
internal sealed record CommandTool(string Name, CommandNode Command, ToolInputs Inputs)
{
    public TaskDefinition Task => Command.Task!;

    public Bundle Bundle => Command.Bundle!;

    private string Title => string.Join(' ', Command.Words.DefaultIfEmpty(Task.Name));

    public Tool Describe() =>
        new()
        {
            Name = Name,
            Title = Title,
            Description = Description(),
            InputSchema = InputSchema.Of(Inputs),
            Annotations = Annotations(),
        };

    private string Description()
    {
        var texts = Command.Texts;
        var deprecation = Task.Deprecation is { } advice ? $"({ParameterText.Deprecated(advice)})" : null;
        var service = Task.Service is null ? null : "It is a service, so the call lasts until it is cancelled.";
        string?[] parts = [texts.Short?.Trim(), texts.Long?.Trim(), deprecation, service];
        var written = parts.Where(part => !string.IsNullOrEmpty(part)).Distinct();
        return string.Join("\n\n", written.DefaultIfEmpty($"Run the command '{Title}'"));
    }

    // Without them the protocol has a client assume the worst.
    private ToolAnnotations? Annotations()
    {
        var settings = Task.Groups.Append(Task).Select(owner => owner.Tool);
        if (settings.LastOrDefault(one => (one?.IsReadOnly ?? one?.IsDestructive) is not null) is not { } nearest)
            return null;
        return new()
        {
            ReadOnlyHint = nearest.IsReadOnly ?? false,
            DestructiveHint = nearest.IsDestructive ?? (nearest.IsReadOnly != true),
        };
    }
}
