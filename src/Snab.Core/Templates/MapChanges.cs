namespace Snab.Core.Templates;

/// <summary><c>set</c> changes a map in place, so the marks of what it stores must reach every later reader.</summary>
internal static class MapChanges
{
    // Nearly no file stores a marked value, and then no look-up pays for the search.
    private static volatile bool _hasHappened;

    public static void Note(object? changed, Marks marks)
    {
        if (changed is not ValueMap map || marks == Marks.None)
            return;
        map.AddedMarks |= marks;
        _hasHappened = true;
    }

    /// <summary>The marks that were stored anywhere in the data.</summary>
    public static Marks MarksIn(object? data)
    {
        if (!_hasHappened)
            return Marks.None;
        var marks = Marks.None;
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var waiting = new Stack<object?>([data]);
        while (waiting.TryPop(out var next))
        {
            if (next is ValueMap map && seen.Add(map))
            {
                marks |= map.AddedMarks;
                foreach (var value in map.Values)
                    waiting.Push(value);
            }
            else if (next is ValueList list && seen.Add(list))
                list.ForEach(waiting.Push);
        }
        return marks;
    }
}
