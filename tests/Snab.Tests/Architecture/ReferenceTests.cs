using System.Text;
using System.Text.Json.Nodes;
using Snab.Cli.Application;
using Snab.Cli.CommandTree;
using Snab.Cli.Help;
using Snab.Core.Model;
using Snab.Core.Templates.Functions;

namespace Snab.Tests.Architecture;

public class ReferenceTests
{
    private static readonly JsonNode Schema = JsonNode.Parse(
        File.ReadAllText(Repository.PathOf("schema/snab.schema.json"))
    )!;

    [Fact]
    public void The_reference_is_what_the_schema_says() => RequireCurrent("snabfile.md", "the schema", Reference());

    [Fact]
    public void The_tables_of_flags_are_what_the_command_tree_has()
    {
        var grammar = Features.BehaviourOf(FileFormat.Snabfile);
        var general = grammar.RunnerFlags.Where(flag => !flag.Flag.IsForRemoteFiles).Select(flag => flag.Parameter);
        RequireCurrent("command-line.md", "the general flags", $"\n| Flag | Effect |\n|---|---|\n{Rows("", general)}");

        static string RowsOf(Builtin command, string parent) =>
            Rows($"| `{parent}{command.Name}` ", command.Flags.Select(flag => flag.Parameter))
            + string.Concat(command.Children.Select(child => RowsOf(child, $"{command.Name} ")));
        var rows = grammar
            .Builtins.Where(command => command.Name != Builtin.Prefix)
            .Select(command => RowsOf(command, ""));
        RequireCurrent(
            "command-line.md",
            "the built-in commands",
            $"\n| Command | Flag or arg | Effect |\n|---|---|---|\n{string.Concat(rows)}"
        );
    }

    [Fact]
    public void The_table_of_functions_is_what_the_library_has()
    {
        static string Arguments(Function function) =>
            function.Most == Function.Any
                ? $"{function.Least} or more"
                : string.Join(" to ", new[] { function.Least, function.Most }.Distinct());
        var rows = FunctionLibrary
            .Names.Order(StringComparer.OrdinalIgnoreCase)
            .GroupBy(name => Arguments(FunctionLibrary.Find(name)!), name => $"`{name}`")
            .OrderBy(row => row.Key, StringComparer.Ordinal)
            .Select(row => $"| {row.Key} | {string.Join(", ", row)} |\n");
        RequireCurrent("templates.md", "the library", $"\n| Arguments | Functions |\n|---|---|\n{string.Concat(rows)}");
    }

    [Fact]
    public void Every_key_has_a_description() =>
        Assert.All(Sections().SelectMany(section => Keys(section.Schema, "")), key =>
            Assert.NotNull(key.Schema["description"])
        );

    private static void RequireCurrent(string name, string source, string generated)
    {
        var path = Repository.PathOf($"docs/reference/{name}");
        var marker = $"<!-- Generated from {source} by 'build.ps1 docs'. -->\n";
        var parts = File.ReadAllText(path).Split(marker);
        var tail = parts[1][parts[1].IndexOf("<!-- End", StringComparison.Ordinal)..];
        var current = $"{parts[0]}{marker}{generated}\n{tail}";
        if (Environment.GetEnvironmentVariable("SNAB_UPDATE_DOCS") == "1")
            File.WriteAllText(path, current);
        Assert.Equal(current, File.ReadAllText(path));
    }

    private static string Rows(string start, IEnumerable<Parameter> parameters)
    {
        static string Term(Parameter one) => one.IsFlag ? ParameterText.Term(one).Trim() : one.Display;
        return string.Concat(
            parameters
                .Where(one => !one.IsHidden)
                .Select(one => $"{start}| `{Term(one)}` | {ParameterText.Explain(one)} |\n")
        );
    }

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
