using Snab.Core.Running.Binding;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>
/// go-task's order of working out values. Each sees those before it: the environment and special names, the file's
/// <c>env</c> and <c>dotenv</c>, its <c>vars</c> with <c>NAME=value</c>, those of includes, of the call, <c>MATCH</c>, and
/// the task's. Then comes the environment, from the finished variables.
/// </summary>
internal static class TaskfileOrder
{
    private const string Wildcards = "MATCH";

    private const string ExportedNames =
        "TASK ALIAS TASK_DIR TASK_EXE TASK_VERSION ROOT_DIR ROOT_TASKFILE TASKFILE TASKFILE_DIR USER_WORKING_DIR "
        + "FILE_PATH_SEPARATOR PATH_LIST_SEPARATOR CLI_ARGS CLI_FORCE CLI_SILENT CLI_VERBOSE CLI_OFFLINE CLI_ASSUME_YES";

    /// <summary>The names that an <c>sh</c> variable has in its environment.</summary>
    public static IEnumerable<string> Exported(Scope scope) => scope.OwnNames.Union(ExportedNames.Split(' '));

    /// <summary>What comes before the file's <c>vars</c>, which can yet name the dotenv files.</summary>
    public static (Scope, DotenvEntries?) BeforeVariables(TaskRun bare)
    {
        var (origin, scope) = (bare.Task.Origin, bare.Scope.With(Wildcards, default(Value)));
        foreach (var (parameter, value, _) in bare.Request.Values.All)
        {
            if (parameter.Env is { } name && bare.Environment.CallerValues.TryGetValue(name, out var text))
                scope = scope.With(name, new Value(text, Marks.CallerText | (value.Marks & Marks.Secret)));
        }
        scope = bare.Evaluator.Declare(bare.Request.Values.AddTo(scope), origin.Env);
        if (origin.Dotenv.Count == 0)
            return (scope, null);
        var dotenv = DotenvEntries.Read(origin.Dotenv, bare.Evaluator.Declare(scope, origin.Variables[0]));
        return (bare.Evaluator.Declare(scope, NotInEnv(dotenv, origin)), dotenv);
    }

    /// <summary><c>NAME=value</c> replaces a variable of the root file where that stands, or else comes after them.</summary>
    public static IEnumerable<Variable> OfFiles(TaskOrigin origin, RunOptions options)
    {
        if (options.Variables.Count == 0)
            return origin.Variables.SelectMany(layer => layer);
        var globals = new MergedVariables().Merge(origin.Variables.Take(1).SelectMany(layer => layer));
        foreach (var (name, text) in options.Variables)
            globals.Merge([
                new(name, new ConstantSource(text), default) { IsSecret = globals.Named(name)?.IsSecret == true },
            ]);
        return globals.Concat(origin.Variables.Skip(1).SelectMany(layer => layer));
    }

    public static Scope AfterCall(Scope scope) => scope.With(Wildcards, scope.Builtins.Find(Wildcards) ?? default);

    /// <summary>Where a task's <c>sh</c> variables run: its <c>dir</c>, rendered before any variable is known.</summary>
    public static string FolderForVariables(TaskRun bare)
    {
        var paths = bare.Files.Paths with { Scope = bare.Request.Values.AddTo(bare.Scope) };
        return Unless.TemplateFails(() => paths.FolderOf(bare.Task).Path) ?? bare.Folder;
    }

    /// <summary>The entries of the task's environment. One without text hides an earlier one of its name.</summary>
    public static List<Variable> Entries(TaskRun run, DotenvEntries ofFile, DotenvEntries ofTask) =>
        new MergedVariables()
            .Merge(run.Task.Origin.Env)
            .Merge(NotInEnv(ofFile, run.Task.Origin))
            .Merge(AsVariables(ofTask))
            .Merge(run.Task.Env.Select(entry => entry with { Folder = run.Folder }));

    /// <summary>The commands run last. They have the other entries in their environment, and no variable.</summary>
    public static TaskEnvironment Environment(TaskRun run, DotenvEntries ofFile, DotenvEntries ofTask)
    {
        var known = new Scope();
        List<KeyValuePair<string, Value>> values = [];
        foreach (var entry in Entries(run, ofFile, ofTask).OrderBy(entry => entry.Source is ShellSource))
        {
            var isSystems = run.Session.Options.LeavesToSystem(entry.Name);
            if (isSystems && entry.Source is ShellSource)
                continue;
            var value = entry.Source is ShellSource { Script: var script }
                ? run.Evaluator.OutputOf(entry, Template.Render(script, run.Scope), known)
                : run.Evaluator.Evaluate(entry, run.Scope);
            run.Session.Secrets.Note(value);
            if (isSystems || value.Data is null or ValueList or ValueMap)
                continue;
            known = known.With(entry.Name, value);
            values.Add(new(entry.Name, value));
        }
        return (run.Environment with { Dotenv = (ofFile, ofTask) }).With(values);
    }

    private static IEnumerable<Variable> NotInEnv(DotenvEntries dotenv, TaskOrigin origin) =>
        AsVariables(dotenv).Where(entry => !origin.Env.Any(variable => variable.Name == entry.Name));

    // A dotenv file's values are templates.
    private static IEnumerable<Variable> AsVariables(DotenvEntries dotenv) =>
        dotenv.Select(entry => new Variable(
            entry.Key,
            new TextSource(new(entry.Value, default, TemplateRules.Verbatim)),
            default
        ));
}
