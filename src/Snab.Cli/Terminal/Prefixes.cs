namespace Snab.Cli.Terminal;

/// <summary>The prefixes of tasks' lines on a terminal: all as wide, and each task's in a colour of its own.</summary>
/// <param name="expected">The names that the run may come to.</param>
internal sealed class Prefixes(Func<IEnumerable<string>> expected, Style style)
{
    private const int MaxWidth = 24;

    private readonly OrderedDictionary<string, bool> _seen = [];
    private int _width;

    public string Of(string name)
    {
        lock (_seen)
        {
            var names = _seen.Count == 0 ? expected().Append(name) : [name];
            _width = Math.Max(_width, Math.Min(names.Max(Cells.Of), MaxWidth));
            _seen.TryAdd(name, true);
            return style.Nth(_seen.IndexOf(name), Cells.Pad($"[{name}]", _width + 2)) + " ";
        }
    }
}
