using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Preparing;

/// <summary>The names that one round of a <c>for</c> adds.</summary>
internal sealed record Round(IReadOnlyList<KeyValuePair<string, Value>> Names)
{
    public static readonly IReadOnlyList<Round> Single = [new([])];

    public Scope In(Scope scope) => Names.Aggregate(scope, (outer, name) => outer.With(name.Key, name.Value));
}

internal static class Loops
{
    public static IEnumerable<Scope> Rounds(Step step, TaskRun run) =>
        Of(step, run).Select(round => round.In(run.Scope));

    public static IReadOnlyList<Round> Of(Step step, TaskRun run)
    {
        if (step.For is not { } loop)
            return Round.Single;
        var (data, marks) = loop switch
        {
            ListLoop list => run.Evaluator.Evaluate(list.Items, run.Scope),
            FileLoop files => files.OverGenerates ? run.Files.GeneratedNames : run.Files.SourceNames,
            MatrixLoop matrix => Product(matrix, run),
            _ => Items((VariableLoop)loop, run),
        };
        Round Item(object? item, string? key = null) =>
            new([
                new(loop.As, new Value(item, marks & ~Marks.Code)),
                .. key is null ? [] : (KeyValuePair<string, Value>[])[new("KEY", new Value(key, marks))],
            ]);
        return data switch
        {
            ValueMap map => [.. map.Select(entry => Item(entry.Value, entry.Key))],
            ValueList list => [.. list.Select(item => Item(item))],
            null => [],
            _ => throw new SnabException(
                FailureKind.InvalidFile,
                $"'for' cannot go through a value of type {GoFormat.TypeName(data)}",
                step.Span,
                "give it text, a list or a map"
            ),
        };
    }

    private static Value Items(VariableLoop loop, TaskRun run)
    {
        var name = run.Render(loop.Name);
        var isStrict = loop.Name.Rules == TemplateRules.Strict;
        var found = run.Scope.Find(name);
        if (found is null && isStrict && TemplateNames.Resolve(name, run.Scope.Names) is { } declared)
            found = run.Scope.Find(declared);
        if (found is null && isStrict)
            throw new SnabException(
                FailureKind.InvalidTemplate,
                [TemplateNames.Unknown(new NameUse(name, loop.Name.Span), run.Scope.Names)]
            );
        if (found is not { Data: string text } value)
            return found ?? default;
        var items = loop.Separator is { Length: > 0 } separator
            ? text.Split(separator)
            : text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return value with { Data = new ValueList(items) };
    }

    private static Value Product(MatrixLoop matrix, TaskRun run)
    {
        List<ValueMap> combinations = matrix.Rows.Count == 0 ? [] : [new ValueMap()];
        var marks = Marks.None;
        foreach (var row in matrix.Rows)
        {
            var value = run.Evaluator.Evaluate(row, run.Scope);
            if (value.Data is not ValueList items)
                throw new SnabException(
                    FailureKind.InvalidFile,
                    $"the matrix row {(row.Source as ReferenceSource)?.Expression.Text.Trim('{', '}', ' ') ?? row.Name} must resolve to a list",
                    row.Span
                );
            if ((long)combinations.Count * items.Count > RenderContext.MaxItems)
                throw new SnabException(
                    FailureKind.InvalidFile,
                    $"the matrix has more than the limit of {RenderContext.MaxItems:N0} combinations",
                    row.Span
                );
            marks |= value.Marks;
            combinations =
            [
                .. combinations.SelectMany(_ => items, (before, item) => new ValueMap(before) { [row.Name] = item }),
            ];
        }
        return new Value(new ValueList(combinations), marks);
    }
}
