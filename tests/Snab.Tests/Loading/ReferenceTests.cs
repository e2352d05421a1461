using System.Text;
using System.Text.Json.Nodes;
using Snab.Core.Templates.Functions;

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
        var path = Repository.PathOf("docs/reference/snabfile.md");
        var page = File.ReadAllText(path);
        var current = page[..(page.IndexOf(Marker, StringComparison.Ordinal) + Marker.Length)] + Reference();
        if (Environment.GetEnvironmentVariable("SNAB_UPDATE_DOCS") == "1")
            File.WriteAllText(path, current);
        Assert.Equal(current, File.ReadAllText(path));
    }

    [Fact]
    public void The_table_of_functions_is_what_the_library_has()
    {
        const string Start = "<!-- Generated from the library by 'build.ps1 docs'. -->\n";
        var path = Repository.PathOf("docs/reference/templates.md");
        var page = File.ReadAllText(path);
        static string Arguments(Function function) =>
            function.Most == Function.Any
                ? $"{function.Least} or more"
                : string.Join(" to ", new[] { function.Least, function.Most }.Distinct());
        var rows = FunctionLibrary
            .Names.Order(StringComparer.OrdinalIgnoreCase)
            .GroupBy(name => Arguments(FunctionLibrary.Find(name)!), name => $"`{name}`")
            .OrderBy(row => row.Key, StringComparer.Ordinal)
            .Select(row => $"| {row.Key} | {string.Join(", ", row)} |\n");
        var (head, tail) = (
            page[..(page.IndexOf(Start, StringComparison.Ordinal) + Start.Length)],
            page[page.IndexOf("<!-- End", StringComparison.Ordinal)..]
        );
        var current = $"{head}\n| Arguments | Functions |\n|---|---|\n{string.Concat(rows)}\n{tail}";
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
