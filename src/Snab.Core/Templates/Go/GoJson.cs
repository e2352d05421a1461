using System.Text;
using System.Text.Json;

namespace Snab.Core.Templates.Go;

/// <summary>JSON as Go's <c>encoding/json</c> has it: sorted keys, its escapes, and every number a float.</summary>
internal static class GoJson
{
    public static object? Read(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return ToData(document.RootElement);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new TemplateException($"the text is not JSON: {e.Message}");
        }
    }

    public static string Write(object? data, bool indent, bool escapeHtml)
    {
        var json = new StringBuilder();
        Append(data, 0);
        return json.ToString();

        void Append(object? value, int depth)
        {
            GoFormat.CheckSize(json, depth);
            if (value is not (ValueList or ValueMap))
            {
                json.Append(Scalar(value, escapeHtml));
                return;
            }
            var isEmpty = true;
            json.Append(value is ValueMap ? '{' : '[');
            foreach (var (key, item) in GoFormat.Entries(value))
            {
                json.Append(isEmpty ? "" : ",").Append(Break(depth + 1));
                json.Append(key is null ? "" : Quote(key, escapeHtml) + (indent ? ": " : ":"));
                Append(item, depth + 1);
                isEmpty = false;
            }
            json.Append(isEmpty ? "" : Break(depth)).Append(value is ValueMap ? '}' : ']');
        }

        string Break(int depth) => indent ? "\n" + new string(' ', depth * 2) : "";
    }

    private static string Scalar(object? value, bool escapeHtml) =>
        value switch
        {
            null => "null",
            bool or long => GoFormat.Value(value),
            double number => GoFormat.Float(number, exponentFrom: 21),
            GoTime time => Quote(GoTimeLayout.Format(time, "2006-01-02T15:04:05.999999999Z07:00"), escapeHtml),
            _ => Quote(GoFormat.Value(value), escapeHtml),
        };

    private static string Quote(string text, bool escapeHtml) =>
        '"'
        + string.Concat(
            text.Select(c =>
                c switch
                {
                    '"' or '\\' or '\b' or '\f' or '\n' or '\r' or '\t' => GoLiterals.Quote(c.ToString())[1..^1],
                    < ' ' or '\u2028' or '\u2029' => $"\\u{(int)c:x4}",
                    '<' or '>' or '&' when escapeHtml => $"\\u{(int)c:x4}",
                    _ => c.ToString(),
                }
            )
        )
        + '"';

    private static object? ToData(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => new ValueMap(
                element.EnumerateObject().Select(p => KeyValuePair.Create(p.Name, ToData(p.Value)))
            ),
            JsonValueKind.Array => new ValueList(element.EnumerateArray().Select(ToData)),
            JsonValueKind.String => element.GetString(),
            JsonValueKind.Number => element.GetDouble(),
            JsonValueKind.True or JsonValueKind.False => element.GetBoolean(),
            _ => null,
        };
}
