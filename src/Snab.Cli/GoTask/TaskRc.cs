using Snab.Core.Yaml;
using static Snab.Cli.GoTask.GoTaskFlags;
using static Snab.Cli.Runs.RunFlags;

namespace Snab.Cli.GoTask;

/// <summary>go-task's settings, from its <c>.taskrc.yml</c> files and <c>TASK_*</c> variables.</summary>
internal sealed class TaskRc
{
    /// <summary>The weakest comes first.</summary>
    private readonly List<YamlMap> _files = [];

    private TaskRc(string folder)
    {
        Folder = folder;
        var paths = Stems(folder).Select(stem => Array.Find([stem + ".yml", stem + ".yaml"], File.Exists));
        try
        {
            var nodes = paths.OfType<string>().Select(path => YamlReader.Read(TextFile.Read(path)));
            _files = [.. nodes.OfType<YamlMap>().Reverse()];
        }
        catch (SnabException e)
        {
            // As in go-task, one file that cannot be read leaves all of them without effect.
            Warnings.AddRange(e.Diagnostics.Select(fault => fault with { IsWarning = true }));
        }
    }

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>That of the root file.</summary>
    public string Folder { get; }

    /// <summary>Those for a run, weakest first.</summary>
    public List<Preset> Presets
    {
        get
        {
            Flag[] inFiles =
            [
                Settings.Verbose,
                Silent,
                Color,
                DisableFuzzy,
                Concurrency,
                FailFast,
                GoTaskFlags.Interactive,
                TempDir,
            ];
            Flag[] inVariables = [.. inFiles, Dry, Yes, Output, GroupBegin, GroupEnd, GroupErrorOnly];
            List<Preset> presets = [];
            foreach (var flag in inFiles)
                AddFromFiles(presets, flag, section: null, flag.Parameter.Name);
            foreach (var flag in inVariables)
                AddFromVariable(presets, flag, flag == Yes ? "ASSUME_YES" : flag.Parameter.TemplateName);
            return presets;
        }
    }

    public static TaskRc Of(CommandContext context) =>
        context.Once(() => new TaskRc(context.Loaded.Folder ?? Folders.Current));

    /// <summary>What stands under <c>remote</c>, and in a <c>TASK_REMOTE_*</c> variable.</summary>
    public List<Preset> RemotePresets(Flag flag, string key)
    {
        List<Preset> presets = [];
        AddFromFiles(presets, flag, "remote", key);
        AddFromVariable(presets, flag, $"REMOTE_{key.Replace('-', '_')}");
        return presets;
    }

    public string? Experiment(string name) =>
        (
            _files.ConvertAll(file => Find(file, "experiments", name)).FindLast(node => node is not null) as YamlScalar
        )?.Text;

    private static YamlNode? Find(YamlMap file, string? section, string key) =>
        (section is null ? file : file[section] as YamlMap)?[key];

    private void AddFromFiles(List<Preset> presets, Flag flag, string? section, string key)
    {
        foreach (var file in _files)
        {
            var node = Find(file, section, key);
            var word = node is YamlList list
                ? string.Join(',', list.Items.OfType<YamlScalar>().Select(item => item.Text))
                : (node as YamlScalar)?.Text;
            if (word is null)
                continue;
            var isSwitch = flag.Type == ParameterType.Count && ParameterTypes.Convert(ParameterType.Bool, word) is bool;
            if (!isSwitch && ParameterTypes.Objection(flag.Parameter, word) is { } objection)
                Warnings.Add(
                    new($"'{key}' cannot be '{word}', so it is passed over", node!.Span, objection) { IsWarning = true }
                );
            else
                presets.Add(new(flag, word, file.Span.File!.Path));
        }
    }

    private static void AddFromVariable(List<Preset> presets, Flag flag, string name)
    {
        var variable = "TASK_" + name.ToUpperInvariant();
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } word)
            presets.Add(new(flag, word, "$" + variable));
    }

    /// <summary>The paths without their ending, nearest first.</summary>
    private static List<string> Stems(string folder)
    {
        var home = Folders.Home;
        List<string> stems = [];
        for (var up = folder; up is not null && up != home; up = Path.GetDirectoryName(up))
            stems.Add(Path.Join(up, ".taskrc"));
        if (home is not null)
            stems.Add(Path.Join(home, ".taskrc"));
        if (Folders.FromVariable("XDG_CONFIG_HOME") is { } config)
            stems.Add(Path.Join(config, "task", "taskrc"));
        return stems;
    }
}
