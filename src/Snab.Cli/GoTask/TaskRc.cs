using Snab.Core.Yaml;
using static Snab.Cli.GoTask.GoTaskFlags;
using static Snab.Cli.Runs.RunFlags;

namespace Snab.Cli.GoTask;

/// <summary>go-task's settings, from its <c>.taskrc.yml</c> files and <c>TASK_*</c> variables.</summary>
internal static class TaskRc
{
    private static readonly string[] Experiments = ["GENTLE_FORCE", "ENV_PRECEDENCE"];

    private static Flag[] InFiles =>
        [Settings.Verbose, Silent, Color, DisableFuzzy, Concurrency, FailFast, GoTaskFlags.Interactive, TempDir];

    private static Flag[] InVariables => [.. InFiles, Dry, Yes, Output, GroupBegin, GroupEnd, GroupErrorOnly];

    /// <summary>The weakest comes first.</summary>
    public static IEnumerable<Preset> Read(string folder)
    {
        foreach (var path in Files(folder))
        {
            if (YamlReader.Read(TextFile.Read(path)) is not YamlMap settings)
                continue;
            foreach (var experiment in (settings["experiments"] as YamlMap ?? YamlMap.Empty).Entries)
                RefuseExperiment(experiment.Key.Text, (experiment.Value as YamlScalar)?.Text, experiment.Key.Span);
            foreach (var flag in InFiles)
            {
                if (settings[flag.Parameter.Name] is YamlScalar value)
                    yield return new(flag, value.Text, path);
            }
        }
        foreach (var experiment in Experiments)
            RefuseExperiment(experiment, Environment.GetEnvironmentVariable($"TASK_X_{experiment}"), default);
        foreach (var flag in InVariables)
        {
            var variable = "TASK_" + (flag == Yes ? "ASSUME_YES" : flag.Parameter.TemplateName.ToUpperInvariant());
            if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } word)
                yield return new(flag, word, "$" + variable);
        }
    }

    private static IEnumerable<string> Files(string folder)
    {
        var home = Folders.Home;
        var config = Folders.FromVariable("XDG_CONFIG_HOME") is { } xdg ? Path.Join(xdg, "task", "taskrc") : null;
        var stems = Folders
            .Upward(folder)
            .TakeWhile(up => up != home)
            .Append(home)
            .OfType<string>()
            .Select(up => Path.Join(up, ".taskrc"))
            .Append(config)
            .OfType<string>();
        return stems
            .Reverse()
            .Select(stem => Array.Find([stem + ".yml", stem + ".yaml"], File.Exists))
            .OfType<string>();
    }

    // Remote Taskfiles are refused where one is used, and go-task itself passes over experiments that have ended.
    private static void RefuseExperiment(string name, string? value, SourceSpan span)
    {
        if (value is not (null or "" or "0") && Experiments.Contains(name))
            throw new SnabException(
                FailureKind.Other,
                $"go-task's experiment {name} is not supported",
                span,
                span.File is null ? $"unset TASK_X_{name}" : "remove it, or set it to 0"
            );
    }
}
