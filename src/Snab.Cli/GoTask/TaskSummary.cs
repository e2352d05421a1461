using System.Text;
using Snab.Cli.Application;
using Snab.Cli.Terminal;
using Snab.Core.Model;
using Snab.Core.Running;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Cli.GoTask;

/// <summary><c>--summary</c>, in go-task's format. It runs nothing, so <c>sh</c> variables are empty.</summary>
internal static class TaskSummary
{
    public static int Print(Bundle bundle, RunOptions options, List<TaskMatch> matches)
    {
        Streams.Out.Write(Text(bundle, options, matches));
        return 0;
    }

    public static string Text(Bundle bundle, RunOptions options, IEnumerable<TaskMatch> matches) =>
        string.Join("\n\n", matches.Select(match => Describe(TaskTexts.Preview(bundle, match, options))));

    private static string Describe(TaskRun run)
    {
        var task = run.Task;
        var about = new[] { task.Summary, task.Brief }
            .OfType<TemplateText>()
            .Select(text => run.Show(text))
            .FirstOrDefault(text => text != "");
        var text = new StringBuilder(
            $"task: {run.Label}\n\n{about?.TrimEnd('\n') ?? "(task does not have description or summary)"}\n"
        );
        void Section(string title, IEnumerable<string> lines)
        {
            if (lines.ToList() is { Count: > 0 } present)
                text.Append('\n').Append(title).Append(":\n").AppendJoin('\n', present).Append('\n');
        }

        var given = run.Session.Options.Variables.Select(pair => new Variable(
            pair.Key,
            new ConstantSource(pair.Value),
            default
        ));
        Section(
            "vars",
            Values(
                task.Origin.Variables.SelectMany(layer => layer).Concat(given).Concat(task.Variables),
                variable => run.Scope.Find(variable.Name) ?? default,
                run
            )
        );
        Section(
            "env",
            Values(task.Origin.Env.Concat(task.Env), variable => run.Evaluator.Evaluate(variable, run.Scope), run)
        );
        Section(
            "requires",
            task.Requires.Count == 0
                ? []
                : task.Requires.SelectMany(required => Requirement(required, run)).Prepend("  vars:")
        );
        Section("dependencies", task.Deps.SelectMany(step => Entries(step, run, "")));
        Section("aliases", task.Aliases.Select(alias => $" - {alias}"));
        Section("commands", task.Steps.SelectMany(step => Entries(step, run, "Task: ")));
        return text.ToString();
    }

    private static IEnumerable<string> Values(
        IEnumerable<Variable> variables,
        Func<Variable, Value> valueOf,
        TaskRun run
    ) =>
        variables
            .GroupBy(variable => variable.Name, (_, same) => same.Last())
            .Select(variable =>
                $"  {variable.Name}: "
                + variable switch
                {
                    { IsSecret: true } => Piece.Mask,
                    { Source: ShellSource shell } => $"sh: {run.Show(shell.Script)}",
                    _ => valueOf(variable) is var value && value.Marks.HasFlag(Marks.Secret)
                        ? Piece.Mask
                        : $"\"{GoFormat.Value(value.Data ?? "")}\"",
                }
            );

    private static IEnumerable<string> Requirement(Requirement required, TaskRun run) =>
        required.Allowed is { } allowed
        && GoFormat.Words(run.Evaluator.Evaluate(allowed, run.Scope).Data) is { Count: > 0 } values
            ? [$"    - {required.Name}:", "        enum:", .. values.Select(value => $"          - {value}")]
            : [$"    - {required.Name}"];

    private static List<string> Entries(Step step, TaskRun run, string callLabel)
    {
        string Line(Func<TemplateText, string> show) =>
            " - "
            + (
                step.Call is { } call
                    ? callLabel
                        + (show(call.Name) is var name && name.StartsWith(':') ? name[1..] : call.Namespace + name)
                    : show(step.Script!)
            );
        try
        {
            return [.. Loops.Rounds(step, run).Select(scope => Line(text => run.Show(text, scope)))];
        }
        catch (Core.Diagnostics.SnabException)
        {
            // It needs what only a run can give.
            return [Line(text => text.Text)];
        }
    }
}
