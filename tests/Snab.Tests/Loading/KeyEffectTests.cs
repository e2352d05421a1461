using System.Collections;
using System.Text.Json;
using Snab.Core.Diagnostics;
using Snab.Core.Loading;
using Snab.Core.Model;

namespace Snab.Tests.Loading;

/// <summary>Each key of the schema, in each place that allows it, changes the model or draws a diagnostic.</summary>
public class KeyEffectTests
{
    private static readonly JsonElement Schema = JsonDocument
        .Parse(File.ReadAllText(Repository.PathOf("schema/snab.schema.json")))
        .RootElement;

    /// <summary>Values for the keys that take more than any text.</summary>
    private static readonly Dictionary<string, string> Samples = new()
    {
        ["flags"] = "[{name: f}]",
        ["args"] = "[{name: a}]",
        ["tasks"] = "{other: echo}",
        ["vars"] = "{v: x}",
        ["requires"] = "{tools: [x]}",
        ["log"] = "{start: x}",
        ["includes"] = "{x: absent.yml}",
        ["for"] = "[x]",
        ["retry"] = "1",
        ["service"] = "true",
        ["platforms"] = "[linux]",
        ["output"] = "prefixed",
    };

    /// <summary>The definition, a file in which the key takes the place of the @, and the keys that it has already.</summary>
    public static TheoryData<string, string, string> Places =>
        new()
        {
            { "", "@, tasks: {t: {sources: [x], cmds: [echo]}}", "schema_version tasks" },
            { "task", "tasks: {t: {@, status: [x], cmds: [echo]}}", "status cmds" },
            { "task", "tasks: {t: {@, status: [x], cmds: [echo], tasks: {u: echo}}}", "status cmds tasks" },
            { "task", "tasks: {t: {prompt: {message: x, answer: {@, status: [x], cmds: [echo]}}}}", "status cmds" },
            { "cmd", "tasks: {t: [{@, cmd: echo}]}", "cmd" },
            { "cmd", "tasks: {t: [{@, task: u}], u: echo}", "task" },
            { "cmd", "tasks: {t: [{@, defer: echo}]}", "defer" },
            { "cmd", "setup: [{@, cmd: echo}]", "cmd" },
            { "dep", "tasks: {t: {deps: [{@, task: u}]}, u: echo}", "task" },
            { "flag", "tasks: {t: {flags: [{@, name: n}]}}", "name" },
            { "arg", "tasks: {t: {args: [{@, name: n}]}}", "name" },
            { "description", "description: {@}", "" },
            { "description", "tasks: {t: {description: {@}}}", "" },
        };

    [Theory]
    [MemberData(nameof(Places))]
    public void No_key_is_accepted_and_dropped(string definition, string file, string present)
    {
        var keys = (definition == "" ? Schema : Schema.GetProperty("definitions").GetProperty(definition)).GetProperty(
            "properties"
        );
        var without = Outcome(file.Replace("@", "x-nothing: 1"));
        Assert.NotNull(without);
        bool Counts(string key, string value) => Outcome(file.Replace("@", $"{key}: {value}")) != without;

        var idle = keys.EnumerateObject()
            .ExceptBy(present.Split(' '), key => key.Name)
            .Where(key => !SamplesOf(key).Any(value => Counts(key.Name, value)));
        Assert.Empty(idle.Select(key => key.Name));
    }

    private static string[] SamplesOf(JsonProperty key)
    {
        if (Samples.TryGetValue(key.Name, out var sample))
            return [sample];
        if (key.Value.TryGetProperty("enum", out var choices))
            return [choices[1].GetString()!];
        var type = key.Value.TryGetProperty("type", out var written) ? written.ToString() : "";
        return type switch
        {
            "boolean" => ["true", "false"],
            "array" => ["[nounset]"],
            "object" => ["{k: x}"],
            _ => ["1s"],
        };
    }

    /// <summary>The model as text; null when the file draws a diagnostic.</summary>
    private static string? Outcome(string keys)
    {
        var file = new SourceFile(Path.GetFullPath(".snab.yml"), $"{{schema_version: '1', {keys}}}");
        try
        {
            var bundle = new BundleLoader(cache: null).Load(file, FileFormat.Snabfile);
            return bundle.Warnings.Count > 0 ? null : Spell(bundle) + Spell(bundle.AllTasks);
        }
        catch (SnabException)
        {
            return null;
        }
    }

    private static string Spell(object? part) =>
        part switch
        {
            null or SourceSpan => "",
            string or ValueType => $"{part}",
            IEnumerable items => $"[{string.Join(',', items.Cast<object?>().Select(Spell))}]",
            _ => Spell(
                part.GetType()
                    .GetProperties()
                    .Where(property => property.CanWrite)
                    .Select(property => property.GetValue(part))
            ),
        };
}
