using Snab.Core.Notation;

namespace Snab.Core.Yaml;

/// <summary>A YAML value with its place in the file. Aliases and merge keys are already resolved.</summary>
internal abstract class YamlNode(SourceSpan span)
{
    public SourceSpan Span { get; } = span;

    public virtual bool IsNull => false;

    public abstract object? ToData();
}

/// <param name="isPlain">Written without quotes, so it may be a number, a bool or null.</param>
internal sealed class YamlScalar(SourceSpan span, string text, bool isPlain) : YamlNode(span)
{
    public string Text { get; } = text;

    public bool IsPlain { get; } = isPlain;

    public override bool IsNull => IsPlain && IsNullText(Text);

    public override object? ToData() => IsPlain ? Resolve(Text) : Text;

    /// <summary>What an unquoted scalar means.</summary>
    public static object? Resolve(string text) =>
        text switch
        {
            _ when IsNullText(text) => null,
            "true" or "True" or "TRUE" => true,
            "false" or "False" or "FALSE" => false,
            ['-' or '+' or '.' or (>= '0' and <= '9'), ..] => Numbers.Integer(text)
                ?? (object?)Numbers.Finite(text)
                ?? text,
            _ => text,
        };

    /// <summary>Where only a bool can stand, YAML 1.1's words count too.</summary>
    public static bool? ParseBool(string text) =>
        text.Length > 5
            ? null
            : text.ToLowerInvariant() switch
            {
                "true" or "yes" or "on" or "y" => true,
                "false" or "no" or "off" or "n" => false,
                _ => null,
            };

    private static bool IsNullText(string text) => text is "" or "~" or "null" or "Null" or "NULL";
}

internal sealed class YamlList(SourceSpan span, YamlNode[] items) : YamlNode(span)
{
    public YamlNode[] Items { get; } = items;

    public override object ToData() => new ValueList(Items.Select(item => item.ToData()));
}

internal class YamlMap(SourceSpan span, YamlEntry[] entries) : YamlNode(span)
{
    public static readonly YamlMap Empty = new(default, []);

    public virtual YamlEntry[] Entries => entries;

    /// <summary>Null for a key that is absent or has no value.</summary>
    public virtual YamlNode? this[string key]
    {
        get
        {
            foreach (var entry in Entries)
            {
                if (entry.Key.Text == key)
                    return entry.Value.IsNull ? null : entry.Value;
            }
            return null;
        }
    }

    public override object ToData() =>
        new ValueMap(Entries.Select(e => KeyValuePair.Create(e.Key.Text, e.Value.ToData())));
}

internal sealed record YamlEntry(YamlScalar Key, YamlNode Value);
