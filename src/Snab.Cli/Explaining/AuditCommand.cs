using System.Text.Json;
using Snab.Cli.Runs;
using Snab.Core.Auditing;
using Snab.Core.Freshness;

namespace Snab.Cli.Explaining;

internal static class AuditCommand
{
    private const int NamesShown = 10;

    private static readonly TextList Words = new("task", "The task, and after -- its flags")
    {
        IsArg = true,
        IsRequired = true,
    };
    private static readonly Switch Json = new("json", "Print the findings as JSON");

    public static readonly BuiltinCommand Command = new(
        "audit",
        "Run a task, and find the files that it does not declare",
        Run
    )
    {
        Flags = [Words, Json],
        YieldsToArgs = true,
    };

    private static void Run(CommandContext context)
    {
        if (!ThisSystem.IsLinux)
            throw new Refusal("audit works only on Linux, since it needs inotify", "run it in a container, or in CI");
        var run = context.Invoker.Read([.. context.Get(Words)]);
        var (bundle, matches) = (run.Bundle, NamedTasks.Of(run));
        if (matches.Count == 0 || run.Line.Command.IsBuiltin)
            throw new Misuse("audit needs a task", $"write {context.Identity.Program} audit TASK");
        var options = RunCommand.OptionsOf(run);
        options = options with { AssumeYes = options.AssumeYes || context.Get(RunFlags.Yes) };
        Signals.Listen();
        using var host = RunCommand.HostFor(run, options);
        using var audit = new Audit(bundle, NamedTasks.Requests(bundle, matches, run.Line, host.Prompter, []), host);
        audit.Run(options);
        if (audit.HasGaps)
            throw new Refusal("some file accesses were not seen", "raise the limits under fs.inotify with sysctl");
        if (context.Get(Json))
            JsonOutput.Print(json => json.WriteObjects("tasks", audit.Findings, task => Write(json, task)));
        else
            Streams.Out.Write(string.Concat(audit.Findings.Select(findings => Text(findings, Style.For(Streams.Out)))));
        context.ExitCode = audit.Findings.Exists(findings => findings.ForgetsInput) ? 1 : 0;
    }

    private static string Text(TaskFindings task, Style style)
    {
        List<string> lines = [];
        void Add(string lead, List<string> names)
        {
            if (names.Count > 0)
                lines.Add($"{lead}: {Reason.FirstFew(names, NamesShown)}");
        }

        Add(task.HasSources ? "read, and no input" : "read", task.Read);
        Add(task.HasSources ? "written outside generates" : "written", task.Written);
        Add("used in git-ignored folders", task.IgnoredFolders.ConvertAll(folder => folder + "/"));
        Add("patterns that find nothing", task.IdlePatterns);
        Add("outputs that hold the project's path", task.HoldProjectPath);
        if (task.DidNoWork)
            lines.Add(
                "it wrote no output, so its tools may have skipped their work; remove the outputs and audit again"
            );
        if (task.Read.Count + task.Written.Count > 0)
            lines.Add(task.HasSources ? "add:" : "to skip it when nothing has changed, add:");
        lines.AddRange([.. Yaml("sources", task.SourcesToAdd), .. Yaml("generates", task.GeneratesToAdd)]);
        var verdict = task.ForgetsInput ? style.Red("forgets inputs") : "declares all that it read";
        var head = $"{style.Bold(Printable.Of(task.Call.Label))} {(task.HasSources ? verdict : "has no sources")}\n";
        return head + string.Concat(lines.Select(line => $"  {Printable.Of(line)}\n"));
    }

    private static IEnumerable<string> Yaml(string key, List<string> globs) =>
        globs.Count == 0 ? [] : [$"  {key}:", .. globs.Select(glob => $"    - '{glob.Replace("'", "''")}'")];

    private static void Write(Utf8JsonWriter json, TaskFindings task)
    {
        json.WriteString("task", task.Call.Task);
        json.WriteString("label", task.Call.Label);
        json.WriteBoolean("has_sources", task.HasSources);
        json.WriteBoolean("did_no_work", task.DidNoWork);
        json.WriteStrings("read", task.Read);
        json.WriteStrings("written", task.Written);
        json.WriteStrings("ignored_folders", task.IgnoredFolders);
        json.WriteStrings("idle_patterns", task.IdlePatterns);
        json.WriteStrings("hold_project_path", task.HoldProjectPath);
        json.WriteStrings("add_sources", task.SourcesToAdd);
        json.WriteStrings("add_generates", task.GeneratesToAdd);
    }
}
