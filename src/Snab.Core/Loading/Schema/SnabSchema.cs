using System.Text.Json;
using NJsonSchema;

namespace Snab.Core.Loading.Schema;

/// <summary>
/// The embedded schema as NJsonSchema's objects. Its own reader needs reflection that Native AOT lacks, so the few
/// keywords in use are mapped here.
/// </summary>
internal static class SnabSchema
{
    private static readonly HashSet<string> KeysWithChoices = [];
    private static readonly JsonSchema Built = Build();

    public static JsonSchema Root => Built;

    /// <summary>The keys that allow only some texts.</summary>
    public static IReadOnlySet<string> RestrictedKeys => KeysWithChoices;

    public static Stream Open() => typeof(SnabSchema).Assembly.GetManifestResourceStream("snab.schema.json")!;

    private static JsonSchema Build()
    {
        using var stream = Open();
        using var document = JsonDocument.Parse(stream);
        var written = document.RootElement.GetProperty("definitions");
        Dictionary<string, JsonSchema> definitions = [];
        foreach (var definition in written.EnumerateObject())
            definitions[definition.Name] = new JsonSchema();
        foreach (var definition in written.EnumerateObject())
            Fill(definitions[definition.Name], definition.Value, definitions);
        return Fill(new JsonSchema(), document.RootElement, definitions);
    }

    private static T Fill<T>(T schema, JsonElement element, Dictionary<string, JsonSchema> definitions)
        where T : JsonSchema
    {
        foreach (var keyword in element.EnumerateObject())
        {
            var value = keyword.Value;
            switch (keyword.Name)
            {
                case "$ref":
                    schema.Reference = definitions[value.GetString()!["#/definitions/".Length..]];
                    break;
                case "type":
                    schema.Type = TypeOf(value);
                    break;
                case "enum":
                    foreach (var choice in value.EnumerateArray())
                        schema.Enumeration.Add(choice.GetString());
                    break;
                case "minimum":
                    schema.Minimum = value.GetDecimal();
                    break;
                case "items":
                    schema.Item = Fill(new JsonSchema(), value, definitions);
                    break;
                case "properties":
                    foreach (var property in value.EnumerateObject())
                    {
                        var filled = schema.Properties[property.Name] = Fill(
                            new JsonSchemaProperty(),
                            property.Value,
                            definitions
                        );
                        if (filled.IsEnumeration || filled.Item?.IsEnumeration == true)
                            KeysWithChoices.Add(property.Name);
                    }
                    break;
                case "additionalProperties" when value.ValueKind == JsonValueKind.False:
                    schema.AllowAdditionalProperties = false;
                    break;
                case "additionalProperties":
                    schema.AdditionalPropertiesSchema = Fill(new JsonSchema(), value, definitions);
                    break;
            }
        }
        return schema;
    }

    private static JsonObjectType TypeOf(JsonElement type)
    {
        if (type.ValueKind == JsonValueKind.Array)
            return type.EnumerateArray().Aggregate(JsonObjectType.None, (all, one) => all | TypeOf(one));
        return type.GetString() switch
        {
            "string" => JsonObjectType.String,
            "number" => JsonObjectType.Number,
            "integer" => JsonObjectType.Integer,
            "boolean" => JsonObjectType.Boolean,
            "array" => JsonObjectType.Array,
            _ => JsonObjectType.Object,
        };
    }
}
