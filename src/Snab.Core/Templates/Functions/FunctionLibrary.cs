namespace Snab.Core.Templates.Functions;

/// <summary>Go's built-in functions, slim-sprig's and go-task's. A table is built when a look-up reaches it.</summary>
internal static class FunctionLibrary
{
    public static IEnumerable<string> Names => Tables().SelectMany(table => table.Keys);

    public static Function? Find(string name)
    {
        foreach (var table in Tables())
        {
            if (table.TryGetValue(name, out var function))
                return function;
        }
        return null;
    }

    private static IEnumerable<FunctionTable> Tables()
    {
        yield return LogicFunctions.Table;
        yield return TextFunctions.Table;
        yield return SystemFunctions.Table;
        yield return ListFunctions.Table;
        yield return MapFunctions.Table;
        yield return NumberFunctions.Table;
        yield return PathFunctions.Table;
        yield return TimeFunctions.Table;
        yield return RegexFunctions.Table;
        yield return EncodingFunctions.Table;
        yield return UrlFunctions.Table;
    }
}
