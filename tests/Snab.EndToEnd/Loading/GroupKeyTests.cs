using System.Text.Json;

namespace Snab.EndToEnd.Loading;

/// <summary>Every key that the schema allows on a group shows in a run of the command under it, or draws a warning.</summary>
public class GroupKeyTests
{
    /// <summary>These name, place or describe the group itself, or make it no group. The tests of help and mcp cover them.</summary>
    private static readonly string[] OfTheGroupItself =
        "description desc summary parent tasks default heading aliases alias hide mcp cmds cmd script".Split(' ');

    private static readonly (string Key, string Value, string Shows)[] Settings =
    [
        ("flags", "[{name: f, value: flag, persistent: true}]", "<flag>"),
        ("deprecated", "use another", "use another"),
        ("deps", "[first]", "dep ran"),
        ("dir", "folder", "<folder>"),
        ("vars", "{v: variable}", "<variable>"),
        ("env", "{E: exported}", "<exported>"),
        ("dotenv", "[../.env]", "<dotted>"),
        ("shell_rc", "R=loaded", "<loaded>"),
        ("shell", "bash --posix", "posix"),
        ("set", "[nounset]", "nounset"),
        ("shopt", "[nullglob]", "nullglob"),
        ("setup", "[echo set up]", "set up"),
        ("teardown", "[echo torn down]", "torn down"),
    ];

    private static readonly Dictionary<string, string> Guards = new()
    {
        ["internal"] = "true",
        ["preconditions"] = "['false']",
        ["requires"] = "{vars: [ABSENT]}",
        ["platforms"] = "[plan9]",
        ["prompt"] = "Sure",
    };

    [Fact]
    public void Each_setting_reaches_the_command()
    {
        var keys = string.Join(", ", Settings.Select(setting => $"{setting.Key}: {setting.Value}"));
        const string Probe = "argv $SNAB_FLAG_F ${PWD##*/} {{ v }} $E $D $R $SHELLOPTS $BASHOPTS";
        using var project = Project
            .WithSnabfile($"tasks: {{first: echo dep ran, g: {{{keys}, tasks: {{t: '{Probe}'}}}}}}")
            .With(".env", "D=dotted");
        project.Shell("snab g t 2>&1").Is().Prints([.. Settings.Select(setting => setting.Shows)]);
    }

    [Fact]
    public void Each_guard_stops_the_command()
    {
        var groups = Guards.Select(guard =>
            $"{guard.Key}: {{{guard.Key}: {guard.Value}, tasks: {{t: echo {guard.Key}}}}}"
        );
        using var project = Project.WithSnabfile(
            $"tasks: {{open: {{tasks: {{t: echo open}}}}, {string.Join(", ", groups)}}}"
        );
        project.Shell($"for group in {string.Join(' ', Guards.Keys)} open; do snab $group t; done").Is("open");
    }

    [Fact]
    public void Every_other_key_draws_a_warning()
    {
        using var schema = JsonDocument.Parse(File.ReadAllText(Repository.PathOf("schema/snab.schema.json")));
        var keys = schema.RootElement.GetProperty("definitions").GetProperty("task").GetProperty("properties");
        // A service without cmds is an error.
        var known = OfTheGroupItself
            .Concat(Guards.Keys)
            .Concat(Settings.Select(setting => setting.Key))
            .Append("service");
        var others = keys.EnumerateObject().ExceptBy(known, key => key.Name).ToList();
        var groups = others.Select(key => $"  {key.Name}: {{{key.Name}: {SampleOf(key.Value)}, tasks: {{t: echo}}}}\n");
        using var project = Project.WithSnabfile("tasks:\n" + string.Concat(groups));
        project.Run("validate").Is().Says([.. others.Select(key => $"'{key.Name}' does not hold")]);
    }

    private static string SampleOf(JsonElement key)
    {
        if (key.TryGetProperty("enum", out var choices))
            return choices[0].GetString()!;
        return (key.TryGetProperty("type", out var type) ? type.ToString() : "object") switch
        {
            "boolean" => "true",
            "array" => "[]",
            "object" => "{}",
            _ => "1s",
        };
    }
}
