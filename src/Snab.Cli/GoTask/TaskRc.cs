using Snab.Core.Diagnostics;
using Snab.Core.Storage;
using Snab.Core.Yaml;

namespace Snab.Cli.GoTask;

/// <summary>go-task's settings, from its <c>.taskrc.yml</c> files and <c>TASK_*</c> variables.</summary>
internal static class TaskRc
{
    private const string InFiles = "verbose silent color disable-fuzzy concurrency failfast interactive temp-dir";
    private const string OnlyInVariables = "dry yes output output-group-begin output-group-end output-group-error-only";
    private const string Experiments = "GENTLE_FORCE ENV_PRECEDENCE";

    /// <summary>Each as the name of its flag, its value and where it came from; the weakest first.</summary>
    public static IEnumerable<(string Name, string Word, string Source)> Read(string folder)
    {
        foreach (var path in Files(folder))
        {
            if (YamlReader.Read(TextFile.Read(path)) is not YamlMap settings)
                continue;
            foreach (var experiment in (settings["experiments"] as YamlMap ?? YamlMap.Empty).Entries)
                RefuseExperiment(experiment.Key.Text, (experiment.Value as YamlScalar)?.Text, experiment.Key.Span);
            foreach (var name in InFiles.Split(' '))
            {
                if (settings[name] is YamlScalar value)
                    yield return (name, value.Text, path);
            }
        }
        foreach (var experiment in Experiments.Split(' '))
            RefuseExperiment(experiment, Environment.GetEnvironmentVariable($"TASK_X_{experiment}"), default);
        foreach (var name in $"{InFiles} {OnlyInVariables}".Split(' '))
        {
            var variable = "TASK_" + (name == "yes" ? "ASSUME_YES" : name.Replace('-', '_').ToUpperInvariant());
            if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } word)
                yield return (name, word, "$" + variable);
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
        if (value is not (null or "" or "0") && Experiments.Split(' ').Contains(name))
            throw new SnabException(
                FailureKind.Other,
                $"go-task's experiment {name} is not supported",
                span,
                span.File is null ? $"unset TASK_X_{name}" : "remove it, or set it to 0"
            );
    }
}
