using System.Text.Json;
using System.Text.RegularExpressions;
using Snab.Cli.Help;

namespace Snab.Cli.Mcp;

/// <summary>A tool's inputs as JSON Schema. What that cannot say is in the descriptions, and the binder checks it all.</summary>
internal static partial class InputSchema
{
    public static JsonElement Of(ToolInputs inputs)
    {
        var fromEnvironment = EnvironmentValues.Of(inputs.Task, inputs.Offered).Where(bound => bound.IsGiven);
        var preset = fromEnvironment.Select(bound => bound.Parameter.Name).ToHashSet();
        var parameters = inputs
            .Offered.GroupBy(one => one.Name)
            .Select(same => preset.Contains(same.Key) ? WithoutNeed(same.Last()) : same.Last())
            .ToList();
        var required = parameters.FindAll(one => one.IsRequired && !one.HasDefault);
        void Write(Utf8JsonWriter json)
        {
            json.WriteString("type", "object");
            json.WriteStartObject("properties");
            parameters.ForEach(parameter => WriteProperty(json, parameter, inputs));
            json.WriteEndObject();
            if (required.Count > 0)
                json.WriteStrings("required", required.Select(inputs.NameOf));
            json.WriteBoolean("additionalProperties", false);
        }
        return JsonElement.Parse(JsonOutput.Object(Write, isIndented: false));
    }

    private static Parameter WithoutNeed(Parameter parameter) =>
        parameter with
        {
            IsRequired = false,
            Default = null,
            DefaultScript = null,
        };

    private static void WriteProperty(Utf8JsonWriter json, Parameter parameter, ToolInputs inputs)
    {
        json.WriteStartObject(inputs.NameOf(parameter));
        if (inputs.NameOf(parameter) != parameter.Name)
            json.WriteString("title", parameter.Name);
        if (parameter.IsMultiple)
        {
            json.WriteString("type", "array");
            json.WriteStartObject("items");
            WriteLimits(json, parameter);
            json.WriteEndObject();
            if (parameter.IsRequired && !parameter.HasDefault)
                json.WriteNumber("minItems", 1);
        }
        else
            WriteLimits(json, parameter);
        if (Description(parameter, inputs.Task) is { Length: > 0 } description)
            json.WriteString("description", description);
        WriteDefault(json, parameter);
        if (parameter.Deprecation is not null)
            json.WriteBoolean("deprecated", true);
        json.WriteEndObject();
    }

    private static void WriteLimits(Utf8JsonWriter json, Parameter parameter)
    {
        json.WriteString("type", TypeOf(parameter));
        if (parameter.Choices.Count > 0)
            json.WriteArray("enum", parameter.Choices.Distinct(), choice => WriteValue(json, parameter, choice));
        if (IsNumber(parameter))
        {
            WriteValue(
                json,
                "minimum",
                parameter,
                parameter.Min ?? (parameter.Type == ParameterType.Count ? "0" : null)
            );
            WriteValue(json, "maximum", parameter, parameter.Max);
        }
        if (HasPortablePattern(parameter))
            json.WriteString("pattern", parameter.Pattern);
    }

    private static void WriteDefault(Utf8JsonWriter json, Parameter parameter)
    {
        if (parameter.Default is not { } words || IsCode(parameter))
            return;
        if (parameter.IsMultiple)
            json.WriteArray("default", words, word => WriteValue(json, parameter, word));
        else if (words.Count > 0)
            WriteValue(json, "default", parameter, words[^1]);
    }

    private static void WriteValue(Utf8JsonWriter json, string name, Parameter parameter, string? word)
    {
        if (word is null)
            return;
        json.WritePropertyName(name);
        WriteValue(json, parameter, word);
    }

    private static void WriteValue(Utf8JsonWriter json, Parameter parameter, string word)
    {
        switch (ParameterTypes.Convert(parameter.Type, word))
        {
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case double number:
                json.WriteNumberValue(number);
                break;
            default:
                json.WriteStringValue(word);
                break;
        }
    }

    private static string Description(Parameter parameter, TaskDefinition task)
    {
        var form = parameter.Type switch
        {
            ParameterType.Duration => "(a duration such as 45s or 1h30m)",
            ParameterType.Path => "(a path)",
            ParameterType.File => "(the path of a file that exists)",
            ParameterType.Dir => "(the path of a folder that exists)",
            _ => "",
        };
        var unsaid = parameter with
        {
            Usage = $"{parameter.Usage?.Trim()} {form}",
            Type = ParameterType.String,
            IsRequired = false,
            IsMultiple = false,
            Env = null,
            Choices = [],
            Default = IsCode(parameter) ? parameter.Default : null,
            Min = IsNumber(parameter) ? null : parameter.Min,
            Max = IsNumber(parameter) ? null : parameter.Max,
            Pattern = HasPortablePattern(parameter) ? null : parameter.Pattern,
        };
        return ParameterText.Explain(unsaid, task.Needs.OneOf);
    }

    private static string TypeOf(Parameter parameter) =>
        parameter.Type switch
        {
            ParameterType.Bool => "boolean",
            ParameterType.Count or ParameterType.Int => "integer",
            ParameterType.Float => "number",
            _ => "string",
        };

    private static bool IsNumber(Parameter parameter) => TypeOf(parameter) is "integer" or "number";

    // A client that filled in a default such as $(pwd) would get it as text.
    private static bool IsCode(Parameter parameter) =>
        parameter is { DefaultIsCode: true, Default: [var text] } && !text.All(ShellWords.IsPlainCharacter);

    private static bool HasPortablePattern(Parameter parameter) =>
        TypeOf(parameter) == "string" && parameter.Pattern is { } pattern && PortablePattern().IsMatch(pattern);

    // The syntax that Go shares with JavaScript. A client may reject the whole list over one pattern that it cannot read.
    [GeneratedRegex(
        """
            \A(?>
              \\[dDwWsSbtnr^$\\.*+?()\[\]{}|/]
              | \[\^?(?>\\[dws](?!-[^\]])|\\[tnr^$\\.*+?()\[\]{}|/-]|[^\\\[\]])+\]
              | \{[0-9]+(,[0-9]*)?\}
              | \(\?: | \((?!\?)
              | [^\\\[\]{}(]
            )*\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex PortablePattern();
}
