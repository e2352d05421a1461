using System.Collections;

namespace Snab.Core.Templates.Functions;

/// <summary>A template function and how many arguments it takes.</summary>
internal sealed record Function(int Least, int Most, Func<Arguments, object?> Body)
{
    public const int Any = int.MaxValue;

    public object? Call(string name, object?[] values, RenderContext context)
    {
        if (values.Length < Least || values.Length > Most)
        {
            var wanted =
                Least == Most ? $"{Least}"
                : Most == Any ? $"at least {Least}"
                : $"{Least} to {Most}";
            throw new TemplateException(
                $"{name} takes {wanted} argument{(Least == 1 && Most is 1 or Any ? "" : "s")}, not {values.Length}"
            );
        }
        try
        {
            var result = Body(new Arguments(values, context.HasGosTypes));
            context.Spend(Cost(result));
            return result;
        }
        catch (ListForTextException e)
        {
            return CallForEach(name, values, e.Index, context);
        }
        catch (Exception e)
            when (e
                    is TemplateException
                        or ArgumentException
                        or FormatException
                        or ArithmeticException
                        or TimeoutException
            )
        {
            throw new TemplateException($"{name}: {e.Message}");
        }
    }

    private ValueList CallForEach(string name, object?[] values, int listAt, RenderContext context)
    {
        var results = new ValueList();
        foreach (var item in (ValueList)values[listAt]!)
        {
            context.Spend(1);
            var result =
                item is ValueList ? null : Call(name, [.. values[..listAt], item, .. values[(listAt + 1)..]], context);
            if (result is not string)
                throw new TemplateException(
                    $"{name} takes text, and argument {listAt + 1} is a list; join it, or loop over it"
                );
            results.Add(result);
        }
        return results;
    }

    private static int Cost(object? result) =>
        result switch
        {
            string text => Arguments.CheckLength(text.Length) / 64,
            ICollection items => items.Count / 2,
            _ => 0,
        };
}

internal sealed class FunctionTable : Dictionary<string, Function>
{
    /// <param name="names">The function's names, separated by spaces.</param>
    public void Add(string names, int least, int most, Func<Arguments, object?> body)
    {
        foreach (var name in names.Split(' '))
            Add(name, new Function(least, most, body));
    }

    public void Add(string names, int count, Func<Arguments, object?> body) => Add(names, count, count, body);
}
