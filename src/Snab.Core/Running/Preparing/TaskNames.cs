using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>The names of a task's templates. None is worked out before it is used.</summary>
/// <param name="Given">The names from the task's files and its call, to which its own variables are added.</param>
/// <param name="Own">The variables of the task's groups, and then the task's own.</param>
/// <param name="FileDotenv">The entries of the file's dotenv files, where those are variables and have been read.</param>
internal sealed record TaskNames(
    IReadOnlyList<Variable> Own,
    ValueEvaluator Evaluator,
    Scope Given,
    DotenvEntries? FileDotenv
)
{
    public Scope All { get; } = Evaluator.Declare(Given, Own);

    /// <param name="bare">The task with nothing but the built-in names.</param>
    /// <param name="outer">Stands in for the names from the task's files, groups and call.</param>
    public static TaskNames Of(TaskRun bare, Scope? outer)
    {
        var (request, options) = (bare.Request, bare.Session.Options);
        var isGoTask = request.Conventions.MixesVariablesAndEnvironment;
        var runsCommands = bare.Task.Variables.Any(variable => variable.Source is ShellSource);
        var folder = isGoTask && runsCommands ? TaskfileOrder.FolderForVariables(bare) : null;
        var own = bare.Task.Variables.Select(variable => variable with { RunsInTaskFolder = true, Folder = folder });
        if (outer is not null)
            return new TaskNames([.. Overridden(own, options)], bare.Evaluator, outer, FileDotenv: null);
        var (scope, dotenv) = isGoTask ? TaskfileOrder.BeforeVariables(bare) : (request.Values.AddTo(bare.Scope), null);
        var ofFiles = TaskfileOrder.OfFiles(bare.Task.Origin, options);
        scope = bare.Evaluator.Declare(WithCallers(scope, bare), Overridden(ofFiles, options));
        foreach (var (name, value) in request.Variables)
            scope = scope.With(name, value);
        if (isGoTask)
            scope = TaskfileOrder.AfterCall(scope);
        if (bare.Task.TakesWords)
            scope = scope.With("args", request.Values.Arguments);
        if (bare.Task.Groups.Count > 0)
            own = OfGroups(request).Concat(own);
        return new TaskNames([.. Overridden(own, options)], bare.Evaluator, request.Values.AddTo(scope), dotenv);
    }

    public TaskNames WithGiven(string name, Value value) => new(Own, Evaluator, Given.With(name, value), FileDotenv);

    // Like a file's variables, a group's give way to the call's and to flags and args.
    private static IEnumerable<Variable> OfGroups(TaskRequest request)
    {
        bool IsReplaced(Variable variable) =>
            request.Variables.Any(given => given.Key == variable.Name)
            || request.Values.All.Any(bound => bound.Parameter.TemplateName == variable.Name);
        return request.Task.Groups.SelectMany(group =>
            group.Variables.Where(variable => !IsReplaced(variable)).Select(variable => InFolderOf(group, variable))
        );
    }

    private static Variable InFolderOf(TaskDefinition group, Variable variable)
    {
        if (!group.Origin.Conventions.GroupsPassDirOn || group.EffectiveDir is not { } dir)
            return variable;
        return Folders.Fixed(dir) is { } folder
            ? variable with
            {
                Folder = folder,
            }
            : variable with
            {
                RunsInTaskFolder = true,
            };
    }

    /// <summary>Adds what the caller has for names that the file requires, so that the file's variables can use it.</summary>
    private static Scope WithCallers(Scope scope, TaskRun bare)
    {
        foreach (var required in bare.Task.Origin.Requires)
        {
            if (bare.Environment.Find(required.Name) is { } text)
                scope = scope.With(required.Name, new Value(text, Marks.CallerText));
        }
        foreach (var (name, text) in bare.Session.Options.Overrides)
        {
            var value = new Value(text, Marks.CallerText);
            bare.Session.CallerTexts.Note(value);
            scope = scope.With(name, value);
        }
        return scope;
    }

    // --set replaces a variable where it stands, so that later ones see it and a secret stays one.
    private static IEnumerable<Variable> Overridden(IEnumerable<Variable> variables, RunOptions options)
    {
        Variable Override(Variable variable) =>
            options.Overrides.LastOrDefault(one => one.Key == variable.Name).Value is { } text
                ? variable with
                {
                    Source = new ConstantSource(text, Marks.CallerText),
                }
                : variable;
        return options.Overrides.Count == 0 ? variables : variables.Select(Override);
    }
}
