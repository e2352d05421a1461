using System.Text.Json;
using Snab.Core.Diagnostics;

namespace Snab.Cli.Server;

/// <summary>One message from a client.</summary>
/// <param name="LinesPerFrame">How many lines to gather before each frame is sent; 0 sends output as it comes.</param>
internal sealed record Request(
    string Command,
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
            return new Request(
                Member(document.RootElement, "command")?.GetString() ?? "",
                [
                    .. Member(document.RootElement, "tasks")?.EnumerateArray().Select(task => task.GetString() ?? "")
                        ?? [],
                ],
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

    public static SnabException Malformed() =>
        new(
            FailureKind.Usage,
            "the request is not understood",
            mend: """send {"command": "list"|"run"|"summary"|"version", "tasks": […], "options": {…}}"""
        );

    private static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { } element && element.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
            ? value
            : null;
}
