using Snab.Core.Running.Preparing;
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
        var isGoTask = task.Origin.Conventions.PrintsAsGoTask;
        var about = task.Summary is null ? "" : Show(task.Summary, run);
        // go-task drops one last newline of a summary, and none of a description.
        if (about == "" && task.Brief is not null && Show(task.Brief, run) is not "" and var brief)
            about = brief + "\n";
        about = isGoTask && about.EndsWith('\n') ? about[..^1] : about.TrimEnd('\n');
        var text = new StringBuilder(
            $"task: {OrElse(() => run.Label, run.Request.Name)}\n\n{(about == "" ? "(task does not have description or summary)" : about)}\n"
        );
        void Section(string title, IEnumerable<string> lines)
        {
            if (lines.ToList() is { Count: > 0 } present)
                text.Append('\n').Append(title).Append(":\n").AppendJoin('\n', present).Append('\n');
        }

        List<Variable> env = [.. task.Origin.Env, .. task.Env];
        env = isGoTask ? OrElse(new EnvironmentBuilder(run).TaskfileEntries, env) : env;
        bool IsShown(Variable variable) => !isGoTask || !IsBuiltIn(variable.Name);
        bool IsNoEntry(Variable variable) => !isGoTask || !env.Exists(entry => entry.Name == variable.Name);
        var variables = TaskfileOrder.OfFiles(task.Origin, run.Session.Options).Concat(task.Variables);
        Section("vars", Values(variables.Where(IsShown).Where(IsNoEntry), run, areEntries: false));
        Section("env", Values(env.Where(IsShown), run, areEntries: true));
        if (task.Requires.Count > 0)
            Section("requires", task.Requires.SelectMany(required => Requirement(required, run)).Prepend("  vars:"));
        Section("dependencies", task.Deps.SelectMany(step => Entries(step, run, "")));
        Section("aliases", task.Aliases.Select(alias => $" - {alias}"));
        Section("commands", task.Steps.SelectMany(step => Entries(step, run, "Task: ")));
        return text.ToString();
    }

    // go-task tells what a task adds by leaving these out.
    private static bool IsBuiltIn(string name) =>
        name.Split('_') is ["TASK" or "CLI" or "ROOT", _, ..]
        || ShellNames.IsIn(" TASK TASKFILE TASKFILE_DIR USER_WORKING_DIR ALIAS MATCH ", name)
        || Environment.GetEnvironmentVariable(name) is not null;

    private static IEnumerable<string> Values(IEnumerable<Variable> variables, TaskRun run, bool areEntries)
    {
        string Shown(Variable variable)
        {
            if (variable.IsSecret)
                return Piece.Mask;
            if (variable.Source is ShellSource shell)
                return $"sh: {Show(shell.Script, run, areEntries ? run.Scope : run.Scope.Before(variable.Name))}";
            var value = areEntries
                ? run.Evaluator.Evaluate(variable, run.Scope)
                : run.Scope.Find(variable.Name) ?? default;
            if (value.Marks.HasFlag(Marks.Secret))
                return Piece.Mask;
            if (value.Data is not ValueMap map || !run.Request.Conventions.PrintsAsGoTask)
                return $"\"{GoFormat.Value(value.Data ?? "")}\"";
            return map.Count == 0
                ? "{}"
                : $"\n{string.Concat(map.Select(entry => $"    {entry.Key}: {GoFormat.Value(entry.Value)}\n"))}";
        }
        return new MergedVariables().Merge(variables).Select(variable => $"  {variable.Name}: {Shown(variable)}");
    }

    private static IEnumerable<string> Requirement(Requirement required, TaskRun run)
    {
        if (required.Allowed is ReferenceSource reference && run.Request.Conventions.PrintsAsGoTask)
            return [$"    - {required.Name}:", "        enum:", $"          ref: {reference.Expression.Text[3..^3]}"];
        var values = required.Allowed is { } allowed
            ? GoFormat.Words(run.Evaluator.Evaluate(allowed, run.Scope).Data)
            : [];
        if (values.Count == 0)
            return [$"    - {required.Name}"];
        return [$"    - {required.Name}:", "        enum:", .. values.Select(value => $"          - {value}")];
    }

    private static string Show(TemplateText text, TaskRun run, Scope? scope = null) =>
        OrElse(() => run.Show(text, scope), text.Text);

    // A template may need what only a run can give.
    private static T OrElse<T>(Func<T> render, T asWritten) => Unless.Faulty(render) ?? asWritten;

    private static List<string> Entries(Step step, TaskRun run, string callLabel)
    {
        string Line(Func<TemplateText, string> show)
        {
            if (step.Call is not { } call)
                return $" - {show(step.Script!)}";
            return $" - {callLabel}{call.WholeName(show(call.Name))}";
        }
        List<string> Rounds() => [.. Loops.Rounds(step, run).Select(scope => Line(text => Show(text, run, scope)))];
        List<string> asWritten = [Line(text => text.Text)];
        return step.IsDeferred && run.Request.Conventions.PrintsAsGoTask ? asWritten : OrElse(Rounds, asWritten);
    }
}
