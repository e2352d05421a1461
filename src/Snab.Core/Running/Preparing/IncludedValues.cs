using Snab.Core.Running.Binding;
using Snab.Core.Templates;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running.Preparing;

/// <summary>What a task gets from the place where its file is included. Only that can part two includes of one file.</summary>
internal static class IncludedValues
{
    // The root file's two layers of variables come first, and are the same for all.
    private const int RootLayers = 2;

    /// <summary>Empty for a file that is included once.</summary>
    public static string Of(TaskRun run)
    {
        var origin = run.Task.Origin;
        if (!run.Session.Bundle.IsIncludedTwice(origin))
            return "";
        if (origin.Conventions.EvaluatesUpFront)
        {
            var own = origin
                .Variables.Skip(RootLayers)
                .SelectMany(layer => layer)
                .Where(one => one.Span.File?.Path == origin.File);
            var data = origin.Variables[1].Concat(own).Select(variable => run.Scope.Find(variable.Name)?.Data);
            return LogicFunctions.Identity(new ValueList(data));
        }
        if (NamesUsed(run) is not { } names || UsesTaskName(names))
            return run.Task.Name;
        ValueList Values() =>
            [
                UsesDefaultFolder(run) ? origin.DefaultFolder : null,
                origin.BaseFolder,
                .. Variables(run, names),
                .. Environment(run),
            ];
        return Unless.TemplateFails(Values) is { } values ? LogicFunctions.Identity(values) : run.Task.Name;
    }

    /// <summary>The includers' <c>vars</c> and <c>env</c> as they are written, which unlike their values stay the same from run to run.</summary>
    public static string AsWritten(TaskRun run)
    {
        static string Spelled(Variable variable) => $"{variable.Name}={variable.Source.Spelling}";
        var origin = run.Task.Origin;
        var isRepeated = run.Session.Bundle.IsIncludedTwice(origin);
        // Where a file is included once, an edited value is a change of the same task, which `--why` can then name.
        var env = origin.Conventions.FingerprintsCommands ? origin.Outer?.Env ?? [] : [];
        var given = origin
            .Given.Select(Spelled)
            .Concat(env.Select(variable => isRepeated ? Spelled(variable) : variable.Name));
        var goesByName = isRepeated && NamesUsed(run) is { } names && UsesTaskName(names);
        return string.Join('\0', given.Distinct().Order(StringComparer.Ordinal)) + (goesByName ? run.Task.Name : "");
    }

    private static bool UsesTaskName(HashSet<string> names) => names.Overlaps(["TASK", "taskName", "ALIAS"]);

    // A member's hooks run for each member, also where the task is shared.
    private static List<TaskDefinition> TasksReached(TaskRun run) =>
        run.Session.Bundle.Edges.Reach(run.Task, edge => !edge.IsHook || edge.Group is not null);

    private static bool UsesDefaultFolder(TaskRun run) =>
        TasksReached(run)
            .Exists(task => task.Dir is null || task.AllSteps.Any(step => step.Call?.Name.IsLiteral == false))
        || run.Task.AllVariables.Concat(run.Task.Origin.Env)
            .Any(variable => variable is { Source: ShellSource, Folder: null });

    /// <summary>The names in the templates of the task and of all that it leads to. Null when there is no telling.</summary>
    private static HashSet<string>? NamesUsed(TaskRun run)
    {
        var (bundle, origin) = (run.Session.Bundle, run.Task.Origin);
        var tasks = TasksReached(run);
        // A name that is a template may call any task of the file.
        if (tasks.Exists(task => bundle.Edges.Of(task).Exists(edge => !edge.Call.Name.IsLiteral)))
            tasks.AddRange(
                bundle.Tasks.All.Where(task => task.Name.StartsWith(origin.Namespace, StringComparison.Ordinal))
            );
        tasks = [.. tasks.SelectMany(task => task.Groups.Append(task))];
        var layers = tasks.SelectMany(task => task.Origin.Variables.Skip(origin.Variables.Count - 1));
        var ofFiles = layers.Concat(tasks.Select(task => task.Origin.Env)).Distinct().SelectMany(layer => layer);
        var templates = tasks
            .SelectMany(TaskTemplates.Of)
            .Concat(ofFiles.SelectMany(variable => variable.Source.Templates));
        var loops = tasks.SelectMany(task => task.AllSteps).Select(step => step.For).OfType<VariableLoop>();
        var required = tasks.SelectMany(task => task.Requires).Select(one => one.Name);
        var names = TemplateNames.AllIn(templates);
        return names is null ? null : [.. names, .. loops.Select(loop => loop.Name.Text), .. required];
    }

    // It is too early to run a variable's command, so the command stands in for its output.
    private static List<object?> Variables(TaskRun run, HashSet<string> names)
    {
        List<object?> commands = [];
        var evaluator = new ValueEvaluator(
            (variable, script, _) =>
            {
                commands.Add($"{variable.Folder}\0{script.Text}");
                return new Value(script.Text);
            }
        );
        bool IsUsed(Variable variable) => TemplateNames.Resolve(variable.Name, names) is not null;

        var layers = run.Task.Origin.Variables;
        var scope = evaluator.Declare(
            run.Request.Values.AddTo(run.Scope.Builtins),
            layers.SkipLast(1).SelectMany(layer => layer)
        );
        SortedDictionary<string, object?> values = new(StringComparer.Ordinal);
        foreach (var variable in layers.Skip(RootLayers).SkipLast(1).SelectMany(layer => layer).Where(IsUsed))
            values[variable.Name] = scope.Find(variable.Name)?.Data;
        // One includer may spell out what the other leaves to the file's default.
        var literals = layers[^1].Where(own => own.Source is ConstantSource or TextSource { Text.IsLiteral: true });
        foreach (var variable in literals.Where(IsUsed))
            values[variable.Name] = evaluator.Evaluate(variable, scope).Data;
        return [new ValueMap(values), .. commands];
    }

    private static IEnumerable<object?> Environment(TaskRun run)
    {
        var origin = run.Task.Origin;
        var names = origin.Env.Select(variable => variable.Name).Distinct().Order(StringComparer.Ordinal);
        return
        [
            .. names.Select(name => $"{name}={run.Environment.Find(name)}"),
            .. origin.Dotenv.Select(file => DotenvEntries.PathOf(file, run.Scope)).Distinct(),
        ];
    }
}
