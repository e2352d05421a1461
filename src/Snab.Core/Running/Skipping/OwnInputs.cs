using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Results;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;
using Snab.Core.Templates.Functions;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Skipping;

/// <summary>The inputs that a task has by itself, without the tasks that it leads to. Texts are settled once, and files are read anew.</summary>
internal sealed class OwnInputs
{
    private readonly TaskRun _run;
    private readonly bool _isForKey;
    private readonly List<Input> _settled = [];
    private readonly List<Step> _scripts = [];
    private string? _streamMark;

    /// <param name="lookAhead">Null for a task without <c>cache</c>. A key takes in more, since it must hold on other machines.</param>
    public OwnInputs(TaskRun run, LookAhead? lookAhead)
    {
        (_run, _isForKey) = (run, lookAhead is not null);
        if (!CountsCommands)
        {
            // go-task has no flags, args or workspaces, so no Taskfile can depend on their being ignored.
            _settled.AddRange(Recipe.ParametersOf(run));
            if (RootValues.For(run.Session, run.Request, default, runsCommands: true) is { } ofRoot)
                _settled.AddRange(ofRoot.InputsOf(run));
            return;
        }
        _scripts.AddRange(run.Task.Steps.Where(step => step.ScriptFile is not null));
        if (lookAhead is null)
        {
            _settled.AddRange(RecipeWithoutConditionValues(run).Inputs);
            AddCalledTasksAsWritten();
            return;
        }
        _settled.AddRange(RecipeForKey(lookAhead).Inputs);
        _settled.AddRange(Settings());
        _settled.RemoveAll(input => IsLeftOut(input, run));
        run.Session.Secrets.NoteVariables(run);
    }

    /// <summary>Why the inputs do not settle what the task does.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>go-task looks at the sources alone.</summary>
    public bool CountsCommands => _isForKey || _run.Request.Conventions.FingerprintsCommands;

    /// <summary>Times and sizes stand in for the content of files.</summary>
    public bool ComparesTimes => !_isForKey && _run.Files.Method == FreshnessMethod.Timestamp;

    public IEnumerable<string> ScriptFiles => _scripts.Select(step => step.ScriptFile!);

    /// <summary>The variables of the environment that a key takes in. One that the caller's environment overrides still counts.</summary>
    public static IEnumerable<string> EnvironmentNames(TaskRun run)
    {
        var (task, environment) = (run.Task, run.Environment);
        var declared = task.Origin.Env.Concat(task.Env).Select(variable => variable.Name);
        var ofDotenv = environment.Dotenv is var (ofFile, ofTask) ? ofFile.Keys.Concat(ofTask.Keys) : [];
        return declared
            .Concat(ofDotenv)
            .Union((task.Freshness.Cache?.Env ?? []).SelectMany(NamesFor))
            .Order(StringComparer.Ordinal);
    }

    /// <summary>Whether a task's key leaves out an input. The settings of the stores differ between machines that share results.</summary>
    public static bool IsLeftOut(Input input, TaskRun run)
    {
        bool Excludes(string pattern) => pattern.StartsWith('!') && Glob.Matches(pattern.AsSpan(1), input.Name);
        return input.Kind == InputKind.Env
            && (run.Task.Freshness.Cache?.Env ?? []).Append($"!{ResultSettings.PlaceVariable}*").Any(Excludes);
    }

    public static IEnumerable<string> KeyParts(TaskRun run)
    {
        foreach (var part in run.Task.Freshness.Cache?.Key ?? [])
        {
            var variable = new Variable("key", part, part.Templates.First().Span) { RunsInTaskFolder = true };
            yield return LogicFunctions.Identity(run.Variables.WithStderr.Evaluate(variable, run.Scope).Data);
        }
    }

    public InputList Read()
    {
        var identity = _run.Identity;
        var (files, links) = _isForKey ? FileListing.Of(_run.Files.SourcesForKey) : new(_run.Files.Sources.Files());
        List<Input> named = [.. _settled];
        foreach (var bound in _run.Request.Values.All.Where(bound => bound.Parameter.Type == ParameterType.File))
        {
            var words = GoFormat.Words(bound.Value.Data);
            files.AddRange(words.Where(word => !IsStream(word) && !files.Contains(word)));
            // Nobody can tell whether a stream would give the same again.
            if (words.Any(IsStream))
                named.Add(
                    new(InputKind.Arg, $"what {bound.Parameter.Display} reads", _streamMark ??= $"{Guid.NewGuid()}")
                );
        }
        var digests = ComparesTimes ? FileDigests.OfStamps(files) : FileDigests.Of(files, identity.CacheKey);
        foreach (var step in _scripts)
            named.Add(new(InputKind.Script, step.Script!.Text, FileDigests.Of(step.ScriptFile!).ToString()));
        var outputs = links.Count > 0 ? _run.OutputsIfSound() : null;
        foreach (var (path, target) in links.Where(link => outputs?.Covers(link.Path) != true))
            named.Add(new(InputKind.Link, identity.Project.NameOf(path).ToString(), target));
        return new InputList(identity.Project, files, digests, named);
    }

    public static bool IsStream(string path) =>
        path == "-" || Folders.Contains("/dev/fd", path) || path == "/dev/stdin" || Folders.Contains("/proc", path);

    private static IEnumerable<string> NamesFor(string pattern)
    {
        if (pattern.StartsWith('!'))
            return [];
        return Glob.HasWildcards(pattern)
            ? BuiltinNames.SystemEnvironment().Keys.Where(name => Glob.Matches(pattern, name))
            : [pattern];
    }

    private static Recipe RecipeWithoutConditionValues(TaskRun run) =>
        new(run, () => new TaskSetup(run.Session, run.Request, default, runsCommands: false).SoFar.Scope);

    private Recipe RecipeForKey(LookAhead lookAhead)
    {
        // go-task leaves a call's variables to the call, so the run itself must not work them out yet.
        var passesVariables =
            _run.Request.Conventions.EvaluatesUpFront && _run.Task.Steps.Any(step => step.Call?.Variables.Count > 0);
        try
        {
            return new Recipe(passesVariables ? lookAhead.Prepare(_run.Request) : _run, () =>
                lookAhead.Prepare(_run.Request).Scope
            );
        }
        catch (SnabException e)
            when (e.Kind is FailureKind.VariableFailed or FailureKind.MissingVariable or FailureKind.Other)
        {
            Obstacle = $"a variable of \"{_run.Label}\" cannot be worked out before the cmds run";
            return RecipeWithoutConditionValues(
                new TaskSetup(lookAhead.Session, _run.Request, default, runsCommands: false).Prepare()
            );
        }
    }

    // Rendering a called task could run the commands of its variables before their turn.
    private void AddCalledTasksAsWritten()
    {
        if (!_run.Task.Steps.Any(step => step.Call is not null))
            return;
        bool IsInCmds(Edge edge) =>
            edge.Kind == EdgeKind.Call || (edge.Kind == EdgeKind.Dependency && edge.From.Name != _run.Task.Name);
        var ahead = new Lazy<TaskRun?>(() => Unless.Faulty(() => new LookAhead(_run).Prepare(_run.Request)));
        foreach (var called in _run.Session.Bundle.Edges.Reach(_run.Task, IsInCmds).Skip(1))
        {
            var written = string.Join('\0', called.AllSteps.Select(step => Recipe.AsWritten(step, called)));
            _settled.Add(new(InputKind.Call, called.LocalName, written) { Shown = called.Name });
            _settled.AddRange(ValuesUsedBy(called, ahead));
            _scripts.AddRange(called.AllSteps.Where(step => step.ScriptFile is not null));
        }
    }

    /// <summary>The called task's variables and <c>env</c> as they are written, and the values of those that the caller has too.</summary>
    private IEnumerable<Input> ValuesUsedBy(TaskDefinition called, Lazy<TaskRun?> caller)
    {
        var names = TemplateNames.AllIn(TaskTemplates.Of(called));
        var used = called.AllVariables.Where(one =>
            names is null || TemplateNames.Resolve(one.Name, names) is not null
        );
        var shared = _run.Task.AllVariables.ToHashSet(ReferenceEqualityComparer.Instance);
        string? ValueOf(Variable variable) =>
            shared.Contains(variable)
                ? Unless.Faulty(() => LogicFunctions.Identity(caller.Value?.Scope.Find(variable.Name)?.Data))
                : _run.Session.Options.Overrides.LastOrDefault(one => one.Key == variable.Name).Value
                    ?? variable.Source.Spelling;
        return used.Concat(called.Env)
            .Select(variable => new Input(InputKind.Variable, variable.Name, ValueOf(variable) ?? ""));
    }

    private IEnumerable<Input> Settings()
    {
        yield return new(InputKind.Setting, "name", _run.Identity.Name);
        yield return new(InputKind.Setting, "dir", FileNames.From(_run.Identity.Project.Folder, _run.Folder));
        yield return new(InputKind.Setting, "generates", _run.Files.Generates.Spelling);
        yield return new(
            InputKind.Setting,
            "quiet",
            string.Join(' ', _run.Task.Steps.Index().Where(one => one.Item.Quiet).Select(one => one.Index))
        );
        yield return new(InputKind.Setting, "cache outputs", $"{_run.Task.Freshness.Cache?.Leftovers}");
        foreach (var (name, value) in _run.Request.OtherVariables)
            yield return Recipe.InputOf(InputKind.Variable, name, value);
        foreach (var name in EnvironmentNames(_run))
            yield return new(InputKind.Env, name, LogicFunctions.Identity(_run.Environment.Find(name)));
        foreach (var text in KeyParts(_run))
            yield return new(InputKind.Setting, "cache key", text);
    }
}
