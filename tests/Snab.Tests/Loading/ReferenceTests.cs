using System.Text;
using System.Text.Json.Nodes;

namespace Snab.Tests.Loading;

public class ReferenceTests
{
    private const string Marker = "<!-- Generated from the schema by 'build.ps1 docs'; edit the schema instead. -->\n";

    private static readonly JsonNode Schema = JsonNode.Parse(
        File.ReadAllText(Repository.PathOf("schema/snab.schema.json"))
    )!;

    [Fact]
    public void The_reference_is_what_the_schema_says()
    {
        var path = Repository.PathOf("docs/snabfile.md");
        var page = File.ReadAllText(path);
        var current = page[..(page.IndexOf(Marker, StringComparison.Ordinal) + Marker.Length)] + Reference();
        if (Environment.GetEnvironmentVariable("SNAB_UPDATE_DOCS") == "1")
            File.WriteAllText(path, current);
        Assert.Equal(current, File.ReadAllText(path));
    }

    [Fact]
    public void Every_key_has_a_description() =>
        Assert.All(Sections().SelectMany(section => Keys(section.Schema, "")), key =>
            Assert.NotNull(key.Schema["description"])
        );

    private static IEnumerable<(string Name, JsonNode Schema)> Sections() =>
        Schema["definitions"]!
            .AsObject()
            .Where(entry => entry.Value!["properties"] is not null)
            .Select(entry => (entry.Key, entry.Value!))
            .Prepend(("file", Schema));

    private static IEnumerable<(string Name, JsonNode Schema)> Keys(JsonNode schema, string prefix) =>
        (schema["properties"]?.AsObject() ?? []).SelectMany(key =>
            Keys(key.Value!["items"]?["properties"] is null ? key.Value! : key.Value["items"]!, $"{prefix}{key.Key}.")
                .Prepend((prefix + key.Key, key.Value))
        );

    private static string Reference()
    {
        var text = new StringBuilder();
        foreach (var (name, schema) in Sections())
        {
            text.Append("\n### ")
                .Append(name)
                .Append("\n\n")
                .Append(schema["description"])
                .Append("\n\n| Key | Value | Meaning |\n|---|---|---|\n");
            foreach (var key in Keys(schema, ""))
                text.AppendJoin(" | ", $"| `{key.Name}`", TypeOf(key.Schema), $"{key.Schema["description"]} |\n");
        }
        return text.ToString();
    }

    private static string TypeOf(JsonNode schema)
    {
        if (schema["$ref"]?.ToString().Split('/')[^1] is { } name)
            return name == "cmds" ? "list of [cmd](#cmd)" : $"[{name}](#{name})";
        if (schema["enum"] is JsonArray choices)
            return string.Join(", ", choices.Select(choice => $"`{choice}`"));
        var types = schema["type"] is JsonArray many ? many.Select(type => $"{type}").ToList() : [$"{schema["type"]}"];
        return string.Join(
            " or ",
            types
                .Select(type =>
                    type switch
                    {
                        "string" => "text",
                        "number" => types.Contains("string") ? "text" : "number",
                        "boolean" => types.Contains("number") ? "text" : "bool",
                        "array" => $"list of {TypeOf(schema["items"]!)}",
                        "object" => schema["additionalProperties"] is JsonObject values
                            ? $"map of {TypeOf(values)}"
                            : "map",
                        "" => "any",
                        _ => type,
                    }
                )
                .Distinct()
        );
    }
}
