using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;

namespace Snab.Cli.Mcp;

/// <summary>Messages as lines of JSON.</summary>
internal static partial class MessageLines
{
    public const int MaxBytes = 16 * 1024 * 1024;

    private static readonly JsonTypeInfo<JsonRpcMessage> MessageType =
        (JsonTypeInfo<JsonRpcMessage>)McpJsonUtilities.ProtocolOptions.GetTypeInfo(typeof(JsonRpcMessage));

    public static string Of(JsonRpcMessage message) => JsonSerializer.Serialize(message, MessageType);

    /// <summary>Null for a line that is no message.</summary>
    public static JsonRpcMessage? Parse(string line)
    {
        try
        {
            // The SDK would fail on a repeated key later, and give no reason.
            var strictly = new JsonDocumentOptions { AllowDuplicateProperties = false };
            return JsonElement.Parse(WithoutLoneSurrogates(line), strictly).Deserialize(MessageType);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>The answer to a line that is no message.</summary>
    public static string Rejection(string line)
    {
        const string NoMessage = "this is not a JSON-RPC 2.0 message, or it has a key twice";
        const string NoBatches = "this server takes no batches; send each message on a line of its own";
        try
        {
            var given = JsonElement.Parse(WithoutLoneSurrogates(line));
            if (given.ValueKind != JsonValueKind.Array)
                return Error(IdOf(given), McpErrorCode.InvalidRequest, NoMessage);
            // Each request hears of it under its own id, or the client would go on waiting.
            var ids = given.EnumerateArray().Select(IdOf).OfType<string>();
            var errors = ids.Select(id => Error(id, McpErrorCode.InvalidRequest, NoBatches)).ToList();
            return errors.Count > 0
                ? $"[{string.Join(',', errors)}]"
                : Error(null, McpErrorCode.InvalidRequest, NoBatches);
        }
        catch (JsonException)
        {
            return Error(null, McpErrorCode.ParseError, "this line is not JSON");
        }
    }

    /// <summary>The answer to a line of which only the start was kept. It has the request's id if that came early.</summary>
    public static string TooLarge(string start) =>
        Error(
            EarlyId().Match(start) is { Success: true } id ? id.Groups[1].Value : null,
            McpErrorCode.InvalidRequest,
            "this message is larger than the limit of 16 MiB"
        );

    private static string? IdOf(JsonElement message)
    {
        if (message.ValueKind != JsonValueKind.Object || !message.TryGetProperty("id", out var id))
            return null;
        return id.ValueKind is JsonValueKind.String or JsonValueKind.Number ? id.GetRawText() : null;
    }

    private static string Error(string? id, McpErrorCode code, string message) =>
        $$$"""{"jsonrpc":"2.0","id":{{{id ?? "null"}}},"error":{"code":{{{(int)code}}},"message":"{{{message}}}"}}""";

    // .NET throws wherever it meets one. As a NUL it gets as far as the check of its value, which refuses both.
    private static string WithoutLoneSurrogates(string line) =>
        Escape().Replace(line, escape => escape.Groups["lone"].Success ? @"\u0000" : escape.Value);

    [GeneratedRegex(@"\\(\\|u[dD][89abAB]..\\u[dD][c-fC-F]..|(?<lone>u[dD][89a-fA-F][0-9a-fA-F]{2}))")]
    private static partial Regex Escape();

    [GeneratedRegex("""\A\s*\{[^{]{0,200}"id"\s*:\s*(0|-?[1-9][0-9]*|"[\w.:-]*")\s*,""")]
    private static partial Regex EarlyId();
}
