using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>The names of a task's templates. None is worked out before it is used.</summary>
/// <param name="Given">Those from its files and its call, to which its own variables are added.</param>
/// <param name="FileDotenv">The entries of the file's dotenv files, where those are variables and have been read.</param>
internal sealed record TaskNames(TaskDefinition Task, ValueEvaluator Evaluator, Scope Given, DotenvEntries? FileDotenv)
{
    public Scope All { get; } =
        Evaluator.Declare(Given, Task.Variables.Select(variable => variable with { RunsInTaskFolder = true }));

    /// <param name="bare">The task with nothing but the built-in names.</param>
    /// <param name="outer">Stands in for the names of its files and its call.</param>
    public static TaskNames Of(TaskRun bare, Scope? outer)
    {
        var (request, typed) = (bare.Request, bare.Session.Options.Variables);
        if (outer is not null)
            return new TaskNames(bare.Task, bare.Evaluator, outer, FileDotenv: null);
        var (scope, dotenv) = request.Conventions.MixesVariablesAndEnvironment
            ? WithEnvironment(bare)
            : (request.Values.AddTo(bare.Scope), null);
        scope = WithTyped(scope, typed);
        foreach (var layer in bare.Task.Origin.Variables)
            scope = bare.Evaluator.Declare(scope, typed.Count == 0 ? layer : layer.Select(one => AsTyped(one, typed)));
        foreach (var (name, value) in request.Variables)
            scope = scope.With(name, value);
        if (bare.Task.TakesWords)
            scope = scope.With("args", request.Values.Arguments);
        return new TaskNames(bare.Task, bare.Evaluator, request.Values.AddTo(scope), dotenv);
    }

    public TaskNames WithGiven(string name, Value value) => new(Task, Evaluator, Given.With(name, value), FileDotenv);

    private static Scope WithTyped(Scope scope, IReadOnlyList<KeyValuePair<string, string>> typed)
    {
        foreach (var (name, text) in typed)
            scope = scope.With(name, new Value(text));
        return scope;
    }

    // NAME=value on the command line replaces a global variable where it stands, so that later ones see it.
    private static Variable AsTyped(Variable variable, IReadOnlyList<KeyValuePair<string, string>> typed)
    {
        var text = variable.IsGlobal ? typed.LastOrDefault(one => one.Key == variable.Name).Value : null;
        return text is null ? variable : variable with { Source = new ConstantSource(text) };
    }

    // In go-task the file's `env` and `dotenv` are variables too, and its variables can name the dotenv files.
    private static (Scope, DotenvEntries?) WithEnvironment(TaskRun bare)
    {
        var (origin, typed, scope) = (bare.Task.Origin, bare.Session.Options.Variables, bare.Scope);
        foreach (var (parameter, value, _) in bare.Request.Values.All)
        {
            if (parameter.Env is { } name && bare.Environment.CallerValues.TryGetValue(name, out var text))
                scope = scope.With(name, new Value(text, Marks.CallerText | (value.Marks & Marks.Secret)));
        }
        scope = bare.Evaluator.Declare(bare.Request.Values.AddTo(scope), origin.Env);
        if (origin.Dotenv.Count == 0)
            return (scope, null);

        var globals = origin.Variables.Take(1).SelectMany(layer => layer);
        var untyped = globals.Where(variable => !typed.Any(one => one.Key == variable.Name));
        var dotenv = DotenvEntries.Read(origin.Dotenv, bare.Evaluator.Declare(WithTyped(scope, typed), untyped));
        foreach (var (name, text) in dotenv.Where(entry => !origin.Env.Any(variable => variable.Name == entry.Key)))
        {
            var before = scope;
            scope = scope.With(name, () => DotenvEntries.AsTemplate(text, before));
        }
        return (scope, dotenv);
    }
}
