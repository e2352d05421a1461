using Snab.Cli.CommandTree;
using Snab.Cli.GoTask;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Running;
using Snab.Core.Storage;

namespace Snab.Cli.Application;

/// <summary>The values of snab's own flags, checked. With a Taskfile, go-task's variables and rc files fill the gaps.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, object?> _values = [];
    private readonly List<string> _typed = [];

    public Settings(Reading reading)
    {
        if (reading.Loaded.Bundle is { Format: FileFormat.Taskfile } bundle)
        {
            foreach (var (name, word, source) in TaskRc.Read(bundle.Folder))
                Set(reading.Root.RunnerFlags.First(flag => flag.Name == name), word, $" (from {source})");
        }
        foreach (var (flag, word) in reading.Line.Flags.Where(given => reading.Root.IsRunnerFlag(given.Flag)))
        {
            Set(flag, word, "");
            _typed.Add(flag.Name);
        }
        if (_values.GetValueOrDefault("color") is false)
            Style.IsTurnedOff = true;
    }

    public int Verbosity => Is("trace") ? 3 : Number("verbose");

    public TimeSpan? Interval => Text("interval") is { } text ? Duration.Parse(text) : null;

    public bool Is(string name) => _values.GetValueOrDefault(name) is true;

    public string? Text(string name) => _values.GetValueOrDefault(name) as string;

    public int Number(string name) => (int)Math.Min(_values.GetValueOrDefault(name) as long? ?? 0, int.MaxValue);

    public RunOptions ToRunOptions(Bundle bundle) =>
        new()
        {
            Dry = Is("dry"),
            Force = Is("force"),
            Silent = Is("silent"),
            Verbosity = Verbosity,
            AssumeYes = Is("yes"),
            Parallel = Is("parallel"),
            FailFast = Is("failfast"),
            KeepGoing = Is("keep-going"),
            Concurrency = Number("concurrency"),
            AsksForVariables = Is("interactive"),
            PausesBeforeCommands = Is("debug"),
            Output = Output(bundle.Output),
            StateFolder = Text("temp-dir") is { Length: > 0 } folder
                ? StateFolder(Folders.ExpandHome(folder), bundle)
                : null,
        };

    // Several projects may share an absolute folder.
    private static string StateFolder(string folder, Bundle bundle) =>
        Path.Join(
            Path.IsPathRooted(folder)
                ? Path.Join(folder, Path.GetFileName(bundle.Folder))
                : Path.Join(bundle.Folder, folder),
            "snab"
        );

    private OutputSettings Output(OutputSettings fromFile)
    {
        TemplateText? Template(string name) =>
            Text(name) is { Length: > 0 } text ? new TemplateText(text, default, TemplateRules.Verbatim) : null;
        var output = Text("output") is { } style
            ? new OutputSettings(OutputSettings.ParseStyle(style)!.Value)
            : fromFile;
        if (
            output.Style != OutputStyle.Group
            && _typed.Find(name => name.StartsWith("output-group-", StringComparison.Ordinal)) is { } idle
        )
            throw new SnabException(FailureKind.Other, $"--{idle} needs grouped output", mend: "add --output=group");
        return output with
        {
            GroupBegin = Template("output-group-begin") ?? output.GroupBegin,
            GroupEnd = Template("output-group-end") ?? output.GroupEnd,
            ErrorOnly = Is("output-group-error-only") || output.ErrorOnly,
        };
    }

    private void Set(Parameter flag, string word, string source)
    {
        if (RunnerFlags.RefusalOf(flag) is { } refusal)
            throw new SnabException(FailureKind.Other, $"{flag.Display} is not supported: {refusal}");
        if (flag.Type == ParameterType.Count && ParameterTypes.Convert(ParameterType.Bool, word) is bool isOn)
            word = isOn ? "1" : "0";
        if (ParameterTypes.Objection(flag, word) is { } objection)
            throw new SnabException(
                FailureKind.Usage,
                $"invalid value '{word}' for {flag.Display}{source}",
                mend: objection
            );
        _values[flag.Name] = ParameterTypes.Convert(flag.Type, word);
    }
}
