using System.Text.Json;

namespace Snab.Cli.Server;

internal enum RequestKind
{
    List,
    Run,
    Summary,
    Version,
}

/// <summary>One message from a client.</summary>
/// <param name="LinesPerFrame">How many lines to gather before each frame is sent; 0 sends output as it comes.</param>
internal sealed record Request(
    RequestKind Kind,
    IReadOnlyList<string> Tasks,
    bool Force,
    bool Silent,
    bool Verbose,
    int LinesPerFrame
)
{
    public static Request Parse(ReadOnlyMemory<byte> message)
    {
        try
        {
            using var document = JsonDocument.Parse(message);
            var options = Member(document.RootElement, "options");
            bool Option(string name) => Member(options, name)?.GetBoolean() ?? false;
            var tasks = Member(document.RootElement, "tasks")?.EnumerateArray().Select(task => task.GetString() ?? "");
            return new Request(
                KindOf(Member(document.RootElement, "command")?.GetString()),
                [.. tasks ?? []],
                Option("force"),
                Option("silent"),
                Option("verbose"),
                Member(options, "nLines")?.GetInt32() ?? 0
            );
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            throw Malformed();
        }
    }

    private static RequestKind KindOf(string? command) =>
        command switch
        {
            "list" => RequestKind.List,
            "run" => RequestKind.Run,
            "summary" => RequestKind.Summary,
            "version" => RequestKind.Version,
            _ => throw Malformed(),
        };

    private static Misuse Malformed() =>
        new(
            "the request is not understood",
            """send {"command": "list"|"run"|"summary"|"version", "tasks": […], "options": {…}}"""
        );

    private static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { } element && element.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
            ? value
            : null;
}
