using System.Text;
using Snab.Core.Yaml;

namespace Snab.Core.Templates.Go;

/// <summary>YAML laid out as Go's library does it: sorted keys, and indents at multiples of four.</summary>
internal static class GoYaml
{
    public static string Write(object? data)
    {
        var yaml = new StringBuilder();
        Append(yaml, data, 0, 0);
        return yaml.ToString();
    }

    private static void Append(StringBuilder yaml, object? value, int indent, int depth)
    {
        GoFormat.CheckSize(yaml, depth);
        if (!IsBlock(value))
        {
            yaml.Append(Scalar(value, Math.Max(indent, depth == 0 ? 4 : 0))).Append('\n');
            return;
        }
        var isFirst = true;
        foreach (var (key, item) in GoFormat.Entries(value!))
        {
            yaml.Append(' ', isFirst ? 0 : indent);
            var inner = key is null ? indent + 2 : (indent + 4) / 4 * 4;
            if (key is null)
                yaml.Append("- ");
            else
                yaml.Append(Scalar(key, inner)).Append(IsBlock(item) ? ":\n" + new string(' ', inner) : ": ");
            Append(yaml, item, inner, depth + 1);
            isFirst = false;
        }
    }

    private static bool IsBlock(object? value) => value is ValueList { Count: > 0 } or ValueMap { Count: > 0 };

    private static string Scalar(object? value, int indent) =>
        value switch
        {
            null => "null",
            ValueList => "[]",
            ValueMap => "{}",
            string text => Text(text, indent),
            _ => GoFormat.Value(value),
        };

    private static string Text(string text, int indent)
    {
        if (
            text.Any(c => char.IsControl(c) && c != '\n')
            || text.Contains(" \n", StringComparison.Ordinal)
            || (text.Contains('\n') && text[0] is ' ' or '\n')
        )
            return GoLiterals.Quote(text);
        if (text.Contains('\n'))
        {
            var keep =
                text.EndsWith("\n\n", StringComparison.Ordinal) ? "+"
                : text.EndsWith('\n') ? ""
                : "-";
            var lines = (keep == "-" ? text : text[..^1]).Split('\n');
            return $"|{keep}"
                + string.Concat(lines.Select(line => "\n" + new string(' ', line == "" ? 0 : indent) + line));
        }
        if (YamlScalar.Resolve(text) is not string || YamlScalar.ParseBool(text) is not null)
            return GoLiterals.Quote(text);
        var isPlain =
            !" !\"#%&'*,>@[]`{|}".Contains(text[0])
            && text[^1] is not (' ' or ':')
            && text is not (['-' or '?', ' ', ..] or "-" or "?" or "---")
            && !text.Contains(": ", StringComparison.Ordinal)
            && !text.Contains(" #", StringComparison.Ordinal);
        return isPlain ? text : $"'{text.Replace("'", "''")}'";
    }
}
