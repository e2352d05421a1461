using Scriban.Syntax;

namespace Snab.Core.Templates.Go;

/// <summary>Where a <c>range</c> has got to.</summary>
internal sealed class GoCursor(long count, Func<long, object?> keyAt, Func<long, object?> itemAt)
{
    public long Count => count;

    public long Position { get; set; } = -1;

    public object? Key => keyAt(Position);

    public object? Item => itemAt(Position);
}

/// <summary>Starts a <c>range</c>; false when there is nothing in it.</summary>
internal sealed class GoRangeStart(int cursorSlot, ScriptExpression items) : GoExpression
{
    protected override object? Evaluate(GoContext context)
    {
        var value = context.Measure(items);
        var cursor = context.Materialize(value.Data) switch
        {
            null => new GoCursor(0, _ => null, _ => null),
            long count => new GoCursor(count, i => i, i => i),
            ValueList list => new GoCursor(list.Count, i => i, i => list[(int)i]),
            ValueMap map when map.SortedKeys.ToList() is var keys => new GoCursor(
                keys.Count,
                i => keys[(int)i],
                i => map.GetValueOrDefault(keys[(int)i])
            ),
            var other => throw new TemplateException($"range cannot iterate over a {GoFormat.TypeName(other)}"),
        };
        context.Slots[cursorSlot] = new Value(cursor, value.Data is ITemplateScope ? context.Marks : value.Marks);
        return cursor.Count > 0;
    }
}

/// <summary>Moves the dot and the range's variables to the next item; false at the end.</summary>
internal sealed class GoRangeNext(int cursorSlot, int dotSlot, int[] variableSlots) : GoExpression
{
    protected override object? Evaluate(GoContext context)
    {
        var (data, marks) = context.Slots[cursorSlot];
        if (data is not GoCursor cursor || ++cursor.Position >= cursor.Count)
            return false;
        context.Slots[dotSlot] = new Value(cursor.Item, marks);
        if (variableSlots is [.., var item])
            context.Slots[item] = context.Slots[dotSlot];
        if (variableSlots is [var key, _])
            context.Slots[key] = new Value(cursor.Key, marks);
        return true;
    }
}
