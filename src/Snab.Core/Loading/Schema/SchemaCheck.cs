using Newtonsoft.Json.Linq;
using NJsonSchema;
using NJsonSchema.Validation;
using Snab.Core.Yaml;

namespace Snab.Core.Loading.Schema;

/// <summary>Validates a file against the schema, and says what is wrong in the file's own terms.</summary>
internal static class SchemaCheck
{
    private const string CommaHint = "inside { }, a comma ends a value; put text that holds one in quotes";

    private const string RunHint = "did you mean 'cmds'? 'run' says how often a task runs";

    public static List<Diagnostic> Run(YamlMap root, Dialect dialect) =>
        Shape.Root.PlainlyFits(root) ? [] : Validate(root, dialect);

    public static List<Diagnostic> Validate(YamlMap root, Dialect dialect)
    {
        var errors = new JsonSchemaValidator(new JsonSchemaValidatorSettings { FormatValidators = [] }).Validate(
            ToJson(root),
            SnabSchema.Root
        );
        return [.. errors.SelectMany(Causes).Select(error => Explain(error, dialect)).OfType<Diagnostic>()];
    }

    public static JToken ToJson(YamlNode node)
    {
        JToken token = node switch
        {
            YamlMap map => new JObject(map.Entries.Select(ToJson).ToArray<object>()),
            YamlList list => new JArray(list.Items.Select(ToJson).ToArray<object>()),
            YamlScalar { IsPlain: true, Text.Length: > 1 } plain when YamlScalar.ParseBool(plain.Text) is { } truth =>
                new JValue(truth),
            _ => new JValue(node.ToData()),
        };
        token.AddAnnotation(node);
        return token;
    }

    private static JProperty ToJson(YamlEntry entry)
    {
        var property = new JProperty(entry.Key.Text, ToJson(entry.Value));
        property.AddAnnotation(entry.Key);
        return property;
    }

    private static IEnumerable<ValidationError> Causes(ValidationError error) =>
        error switch
        {
            ChildSchemaValidationError child => child.Errors.Values.SelectMany(errors => errors).SelectMany(Causes),
            MultiTypeValidationError multiple
                when error.Token is JArray && multiple.Errors.TryGetValue(JsonObjectType.Array, out var inside) =>
                inside.SelectMany(Causes),
            _ => [error],
        };

    private static Diagnostic? Explain(ValidationError error, Dialect dialect)
    {
        // A key without a value counts as absent.
        if (error.Token?.Annotation<YamlNode>() is not { IsNull: false } node)
            return null;
        var text = (node as YamlScalar)?.Text ?? "";
        var subject = Subject(error.Token);
        switch (error.Kind)
        {
            case ValidationErrorKind.NoAdditionalPropertiesAllowed:
                return text.StartsWith("x-", StringComparison.Ordinal)
                    ? null
                    : new Diagnostic(
                        $"unknown key '{text}'",
                        node.Span,
                        (
                            FollowsComma(node) && error.Token is JProperty { Value.Type: JTokenType.Null }
                                ? CommaHint
                                : null
                        ) ?? KeyHints.For(text, error.Schema.Properties.Keys)
                    )
                    {
                        IsWarning = !dialect.RefusesUnknownKeys,
                    };
            case ValidationErrorKind.NotInEnumeration when node is YamlScalar:
                var choices = error.Schema.Enumeration.OfType<string>().ToList();
                var takesTemplate = subject == "'method'" || (subject == "'run'" && dialect.IsTaskfile);
                return takesTemplate && text.Contains("{{", StringComparison.Ordinal)
                    ? null
                    : new Diagnostic($"{subject} cannot be '{text}'", node.Span, ChoiceHint(subject, text, choices))
                    {
                        IsWarning = dialect.IsTaskfile,
                    };
            case ValidationErrorKind.NumberTooSmall:
                return new Diagnostic($"{subject} cannot be {text}", node.Span, $"the least is {error.Schema.Minimum}");
            case var _ when node is YamlList && subject == "'run'":
                return new Diagnostic("'run' cannot be a list", node.Span, RunHint);
            // Where text is wanted, a number's or a bool's spelling is that text.
            case var _ when node is YamlScalar && error.Schema.Type.HasFlag(JsonObjectType.String):
                return null;
            default:
                var found =
                    node is YamlMap ? "a map"
                    : node is YamlList ? "a list"
                    : $"'{text}'";
                return new Diagnostic(
                    $"{subject} must be {Wanted(error.Schema.Type)}, not {found}",
                    node.Span,
                    node is YamlScalar && error.Schema.Properties.ContainsKey("usage")
                        ? $"write {{name: {text}}}"
                        : Hint(node, error.Schema.Type)
                )
                {
                    // go-task takes any value under a variable's `map`.
                    IsWarning =
                        (dialect.IsTaskfile && subject == "'map'" && error.Schema.Type == JsonObjectType.Object)
                        || (!dialect.RefusesUnknownKeys && IsInNewKey(error.Token)),
                };
        }
    }

    // Before snab knew these keys it only warned of them, whatever they held.
    private static bool IsInNewKey(JToken token) =>
        token
            .Ancestors()
            .Any(above =>
                above
                    is JProperty { Name: "cache", Parent.Parent.Parent.Parent: JProperty { Name: "tasks" } }
                        or JProperty
                        {
                            Name: "check" or "value_name",
                            Parent.Parent.Parent: JProperty { Name: "flags" or "args" }
                        }
            );

    private static string ChoiceHint(string subject, string text, List<string> choices)
    {
        var allowed = $"it must be one of {string.Join(", ", choices)}";
        if (Suggestion.DidYouMean(text, choices) is { } near)
            return $"{near} {allowed}";
        return subject == "'run'" ? $"{RunHint}, and {allowed}" : allowed;
    }

    private static bool FollowsComma(YamlNode key) =>
        key.Span.File!.Text.AsSpan(0, key.Span.Start).TrimEnd(' ').EndsWith(',');

    private static string Subject(JToken token) =>
        token.Parent switch
        {
            JProperty property => $"'{property.Name}'",
            JArray list => $"an item of {Subject(list)}",
            _ => "the file",
        };

    private static string Wanted(JsonObjectType type)
    {
        (JsonObjectType Type, string Name)[] kinds =
        [
            type.HasFlag(JsonObjectType.String)
                ? (JsonObjectType.String, "text")
                : (JsonObjectType.Boolean, "true or false"),
            (JsonObjectType.Integer, "a whole number"),
            (JsonObjectType.Array, "a list"),
            (JsonObjectType.Object, "a map"),
        ];
        return string.Join(" or ", kinds.Where(kind => type.HasFlag(kind.Type)).Select(kind => kind.Name));
    }

    private static string Hint(YamlNode node, JsonObjectType wanted)
    {
        var takesText = wanted.HasFlag(JsonObjectType.String);
        var isTextWithColon = node is YamlMap { Entries: [var only] } && only.Key.Text.Contains(' ');
        if (wanted.HasFlag(JsonObjectType.Array) && !(takesText && isTextWithColon))
            return "start each item with '- ', or write [a, b]";
        if (takesText)
            return $"if it is meant as text, {YamlSlips.QuoteIt}";
        if (wanted.HasFlag(JsonObjectType.Object))
            return "write it as 'key: value' lines, or as {key: value}";
        var example = wanted.HasFlag(JsonObjectType.Boolean) ? "true or false" : "only digits";
        return node is YamlScalar { IsPlain: false } ? $"write {example}, without quotes" : $"write {example}";
    }
}
