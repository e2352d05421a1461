namespace Snab.Core.Loading.Schema;

/// <summary>What to write in place of an unknown key.</summary>
internal static class KeyHints
{
    private const int MaxListed = 8;

    /// <summary>The words of just, bashly, argc, mise and others, and ours for them: the first that the place allows.</summary>
    private static readonly (string Theirs, string Ours)[] Words =
    [
        ("help description desc doc about summary", "usage description hint short"),
        ("usage", "description hint"),
        ("hint", "usage"),
        ("hidden private", "hide hidden"),
        ("hide", "hidden"),
        ("commands subcommands recipes", "tasks"),
        ("run command exec steps body cmd", "cmds cmd"),
        ("file filename path", "script snabfile"),
        ("depends depends_on dependencies needs", "deps"),
        ("environment environment_variables envs", "env"),
        ("variables", "vars"),
        ("env_file", "dotenv"),
        ("cwd workdir working_dir working-directory", "dir"),
        ("options", "flags choices"),
        ("allowed enum values", "choices"),
        ("arguments params positional", "args"),
        ("short", "shorthand"),
        ("long", "name"),
        ("alias", "aliases"),
        ("repeatable variadic", "multiple"),
        ("delimiter separator", "split"),
        ("validate validator", "check"),
        ("arg metavar placeholder", "value_name"),
        ("completions", "complete"),
        ("confirm", "prompt"),
        ("group category", "heading"),
        ("inputs", "sources"),
        ("outputs", "generates"),
        ("before", "setup"),
        ("after", "teardown"),
        ("catch_all", "passthrough"),
        ("examples", "example"),
        ("epilog", "footer"),
        ("tools", "requires"),
        ("message", "msg"),
    ];

    public static string For(string key, ICollection<string> allowed)
    {
        var ours = Words
            .Where(entry => entry.Theirs.Split(' ').Contains(key))
            .SelectMany(entry => entry.Ours.Split(' '));
        if (ours.FirstOrDefault(allowed.Contains) is { } word)
            return $"did you mean '{word}'?";
        if (key is "footer" or "example" or "examples" && allowed.Contains("description"))
            return $"it goes under 'description', as description: {{{key.TrimEnd('s')}: …}}";
        if (Suggestion.DidYouMean(key, allowed) is { } near)
            return near;
        return allowed.Count <= MaxListed
            ? $"the keys here are {string.Join(", ", allowed)}"
            : "remove it, or start it with 'x-' to have it ignored; 'snab schema' describes every key";
    }
}
