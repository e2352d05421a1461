using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Cli.Help;

/// <summary><c>--summary</c>, in go-task's format. It runs nothing, so <c>sh</c> variables are empty.</summary>
internal static class TaskSummary
{
    public static string Text(Bundle bundle, RunOptions options, IEnumerable<TaskMatch> matches) =>
        string.Join("\n\n", matches.Select(match => Describe(TaskTexts.SetUp(bundle, match, options).Preview())));

    private static string Describe(TaskRun run)
    {
        var task = run.Task;
        var about = new[] { task.Summary, task.Brief }
            .OfType<TemplateText>()
            .Select(text => Show(text, run))
            .FirstOrDefault(text => text != "");
        var text = new StringBuilder(
            $"task: {OrElse(() => run.Label, run.Request.Name)}\n\n{about?.TrimEnd('\n') ?? "(task does not have description or summary)"}\n"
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
        var variables = task.Origin.Variables.SelectMany(layer => layer).Concat(given).Concat(task.Variables);
        Section("vars", Values(variables, variable => run.Scope.Find(variable.Name) ?? default, run));
        var env = task.Origin.Env.Concat(task.Env);
        Section("env", Values(env, variable => run.Evaluator.Evaluate(variable, run.Scope), run));
        if (task.Requires.Count > 0)
            Section("requires", task.Requires.SelectMany(required => Requirement(required, run)).Prepend("  vars:"));
        Section("dependencies", task.Deps.SelectMany(step => Entries(step, run, "")));
        Section("aliases", task.Aliases.Select(alias => $" - {alias}"));
        Section("commands", task.Steps.SelectMany(step => Entries(step, run, "Task: ")));
        return text.ToString();
    }

    private static IEnumerable<string> Values(
        IEnumerable<Variable> variables,
        Func<Variable, Value> valueOf,
        TaskRun run
    )
    {
        string Shown(Variable variable)
        {
            if (variable.IsSecret)
                return Piece.Mask;
            if (variable.Source is ShellSource shell)
                return $"sh: {Show(shell.Script, run)}";
            var value = valueOf(variable);
            return value.Marks.HasFlag(Marks.Secret) ? Piece.Mask : $"\"{GoFormat.Value(value.Data ?? "")}\"";
        }
        return variables.GroupBy(variable => variable.Name, (name, same) => $"  {name}: {Shown(same.Last())}");
    }

    private static IEnumerable<string> Requirement(Requirement required, TaskRun run)
    {
        var values = required.Allowed is { } allowed
            ? GoFormat.Words(run.Evaluator.Evaluate(allowed, run.Scope).Data)
            : [];
        if (values.Count == 0)
            return [$"    - {required.Name}"];
        return [$"    - {required.Name}:", "        enum:", .. values.Select(value => $"          - {value}")];
    }

    private static string Show(TemplateText text, TaskRun run) => OrElse(() => run.Show(text), text.Text);

    // A template may need what only a run can give.
    private static T OrElse<T>(Func<T> render, T asWritten)
    {
        try
        {
            return render();
        }
        catch (SnabException)
        {
            return asWritten;
        }
    }

    private static List<string> Entries(Step step, TaskRun run, string callLabel)
    {
        string Line(Func<TemplateText, string> show)
        {
            if (step.Call is not { } call)
                return $" - {show(step.Script!)}";
            return $" - {callLabel}{call.WholeName(show(call.Name))}";
        }
        List<string> Rounds() => [.. Loops.Rounds(step, run).Select(scope => Line(text => run.Show(text, scope)))];
        return OrElse(Rounds, [Line(text => text.Text)]);
    }
}
