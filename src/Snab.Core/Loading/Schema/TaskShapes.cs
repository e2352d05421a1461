using Snab.Core.Yaml;

namespace Snab.Core.Loading.Schema;

/// <summary>
/// Tasks of one shape are all valid or all invalid, and a large file has few shapes, so a first validation needs
/// only one task of each. A shape is the keys, the kinds of value, and the values that the schema restricts.
/// </summary>
internal sealed class TaskShapes(IReadOnlySet<string> restrictedKeys)
{
    private readonly HashSet<string> _seen = [];
    private readonly System.Text.StringBuilder _shape = new();

    /// <summary>The file with only the first task of each shape.</summary>
    public YamlMap Thin(YamlMap root) =>
        new(
            root.Span,
            Array.ConvertAll(root.Entries, entry =>
                entry is { Key.Text: "tasks", Value: YamlMap tasks }
                    ? entry with
                    {
                        Value = new YamlMap(tasks.Span, Array.FindAll(tasks.Entries, IsNew)),
                    }
                    : entry
            )
        );

    private bool IsNew(YamlEntry task)
    {
        _shape.Clear();
        Describe(task.Value, isRestricted: false);
        return _seen.Add(_shape.ToString());
    }

    private void Describe(YamlNode node, bool isRestricted)
    {
        switch (node)
        {
            case YamlMap map:
                _shape.Append('{');
                foreach (var (key, value) in map.Entries)
                {
                    _shape.Append(key.Text).Append('\0');
                    Describe(value, restrictedKeys.Contains(key.Text));
                }
                _shape.Append("\0}");
                break;
            case YamlList list:
                _shape.Append('[');
                foreach (var item in list.Items)
                    Describe(item, isRestricted);
                _shape.Append(']');
                break;
            case YamlScalar scalar:
                var isText =
                    !scalar.IsPlain || (scalar.ToData() is string && YamlScalar.ParseBool(scalar.Text) is null);
                _shape.Append(isText ? 't' : 'v').Append(isText && !isRestricted ? "" : scalar.Text).Append('\0');
                break;
        }
    }
}
