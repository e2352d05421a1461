using System.Text.Json;
using Snab.Cli.Help;
using Snab.Cli.Runs;
using Snab.Core.Checking;
using Snab.Core.Running.Explaining;
using Snab.Core.Running.Preparing;

namespace Snab.Cli.Explaining;

internal static class WhyFlag
{
    public static readonly Switch Flag = new("why", "Run nothing, and say which tasks would run and why")
    {
        Action = new CommandAction(Run, Precedence.List),
        YieldsToDefaultTask = true,
    };

    private static void Run(CommandContext context)
    {
        var (bundle, matches) = (context.Bundle, NamedTasks.Of(context));
        if (matches.Count == 0)
            throw new Misuse("--why needs a task", $"write {context.Identity.Program} --why TASK");
        var options = RunCommand.OptionsOf(context) with { OnlyLooks = true };
        if (options.Overrides.Count > 0)
            OverrideChecks.RequireKnown(
                bundle,
                matches.Select(match => match.Task),
                options.Overrides.Select(one => one.Key)
            );
        Signals.Listen();
        using var host = RunCommand.HostFor(context, options);
        var requests = NamedTasks.Requests(bundle, matches, context.Line, prompter: null, []);
        var tasks = new Forecast(new Session(bundle, options, host)).Of(requests);
        if (context.Get(CommandList.Json))
            JsonOutput.Print(json => json.WriteObjects("tasks", tasks, task => Write(json, task)));
        else
            Streams.Out.Write(string.Concat(tasks.Select(task => Lines(task, Style.For(Streams.Out)))));
    }

    private static (string Word, string Text) Wording(Verdict verdict) =>
        verdict switch
        {
            Verdict.Run => ("run", "would run"),
            Verdict.Restore => ("restore", "would be restored from the cache"),
            Verdict.MayRun => ("may_run", "may run"),
            Verdict.Start => ("start", "would be started"),
            Verdict.UpToDate => ("up_to_date", "is up to date"),
            Verdict.Skip => ("skip", "would be skipped"),
            _ => ("fail", "would fail"),
        };

    private static string Lines(TaskForecast task, Style style)
    {
        var verdict = Wording(task.Verdict).Text;
        var head = $"{style.Bold(Printable.Of(task.Label))} {(task.MayWork ? style.Yellow(verdict) : verdict)}\n";
        return head + string.Concat(task.Reasons.Select(reason => $"  {Printable.Of(reason.Text)}\n"));
    }

    private static void Write(Utf8JsonWriter json, TaskForecast task)
    {
        json.WriteString("task", task.Task);
        json.WriteString("label", task.Label);
        json.WriteString("verdict", Wording(task.Verdict).Word);
        json.WriteObjects("reasons", task.Reasons, reason =>
        {
            json.WriteString("kind", reason.Kind);
            json.WriteString("text", reason.Text);
            json.WriteStrings("names", reason.Names);
        });
        if (task.Key is null)
            return;
        json.WriteString("key", task.Key);
        json.WriteObjects("key_parts", task.KeyParts, part =>
        {
            json.WriteString("kind", part.Kind);
            json.WriteString("name", part.Name);
            json.WriteString("digest", part.Digest);
        });
    }
}
