namespace Snab.Cli.Mcp;

/// <summary>What flags and args have without a caller: from the server's environment, a dotenv file or a default.</summary>
internal static class EnvironmentValues
{
    /// <summary>As text, whether or not it is valid.</summary>
    public static IReadOnlyList<BoundValue> Of(TaskDefinition task, IEnumerable<Parameter> parameters)
    {
        List<Parameter> asText = [.. parameters.Select(AsText)];
        BoundValues Bind(TaskDefinition? dotenvOwner) =>
            new ParameterBinder
            {
                Task = dotenvOwner,
                Given = _ => null,
                IsLenient = true,
            }.Bind(asText, []);
        // A faulty dotenv file is reported when the task is called.
        return (Unless.Faulty(() => Bind(task)) ?? Bind(dotenvOwner: null)).All;
    }

    private static Parameter AsText(Parameter parameter) =>
        new()
        {
            Name = parameter.Name,
            Env = parameter.Env,
            Default = parameter.Default,
            Separator = parameter.Separator,
            IsMultiple = parameter.IsMultiple,
            IsSecret = parameter.IsSecret,
        };
}
