using Snab.Core.Model;
using Snab.Core.Shells;
using Snab.Core.Storage;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running;

/// <summary>What a task adds to snab's environment: its flags and args, <c>dotenv</c> files and <c>env</c>.</summary>
internal sealed class TaskEnvironment
{
    private readonly TaskRun _run;
    private readonly Dictionary<string, string?> _changes = [];
    private readonly Dictionary<string, string> _callerValues = [];
    private List<KeyValuePair<string, string>>? _fileDotenv;
    private (List<KeyValuePair<string, string>> OfFile, List<KeyValuePair<string, string>> OfTask)? _asBuilt;

    public TaskEnvironment(TaskRun run)
    {
        _run = run;
        var room = EnvironmentRoom.ForParameters();
        foreach (var (parameter, value, _) in run.Request.Values.All)
        {
            run.Session.Secrets.Note(value);
            run.Session.CallerTexts.Note(value);
            if (value.Data is null)
                continue;
            var text = string.Join('\n', GoFormat.Words(value.Data));
            if (value.Marks.HasFlag(Marks.CallerText))
                _callerValues[parameter.ExportedName] = text;
            if (parameter.Env is { } bound && Environment.GetEnvironmentVariable(bound) is { } given)
                _callerValues[bound] = given;
            // A variable past the system's limit would keep every cmd from starting.
            if (room.TryTake(text))
                _changes[parameter.ExportedName] = text;
        }
    }

    /// <summary>Until <see cref="Build"/> has ended, only what is known so far.</summary>
    public IReadOnlyDictionary<string, string?> Changes => _changes;

    /// <summary>The entries that are made from a caller's text, with those too large to be among the changes.</summary>
    public IReadOnlyDictionary<string, string> CallerValues => _callerValues;

    private TaskOrigin Origin => _run.Task.Origin;

    public string? Find(string name) => _changes.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable(name);

    /// <summary>Looks ahead into the dotenv files, for use before <see cref="Build"/>.</summary>
    public string? FindEarly(string name) =>
        Find(name)
        ?? ReadDotenv([.. TaskDotenv(), .. Origin.Dotenv], _run.Scope).Find(entry => entry.Key == name).Value;

    public Value All()
    {
        var all = BuiltinNames.SystemEnvironment();
        foreach (var (name, text) in _changes)
            all[name] = text;
        return new Value(all, _callerValues.Count > 0 ? Marks.CallerText : Marks.None);
    }

    /// <summary>Where the environment is among the variables, one that is bound to a flag is the caller's text too.</summary>
    public Scope AddBoundVariablesTo(Scope scope)
    {
        foreach (var bound in Origin.Conventions.MixesVariablesAndEnvironment ? _run.Request.Values.All : [])
        {
            if (bound.Parameter.Env is { } name && _callerValues.TryGetValue(name, out var text))
                scope = scope.With(name, new Value(text, Marks.CallerText | (bound.Value.Marks & Marks.Secret)));
        }
        return scope;
    }

    /// <summary>In go-task the file's <c>env</c> and <c>dotenv</c> are variables too, and its variables can name the dotenv files.</summary>
    public Scope AddFileEntriesTo(Scope scope)
    {
        scope = _run.Evaluator.Declare(scope, Origin.Env);
        if (Origin.Dotenv.Count == 0)
            return scope;
        var globals = Origin
            .Variables.Take(1)
            .SelectMany(layer => layer)
            .Where(variable => !_run.Session.Options.Variables.Any(given => given.Key == variable.Name));
        var withGiven = _run.Session.Options.Variables.Aggregate(scope, (outer, given) =>
            outer.With(given.Key, new Value(given.Value))
        );
        _fileDotenv = ReadDotenv(Origin.Dotenv, _run.Evaluator.Declare(withGiven, globals));
        return _fileDotenv
            .Where(entry => !Origin.Env.Any(variable => variable.Name == entry.Key))
            .Aggregate(scope, (outer, entry) => outer.With(entry.Key, () => DotenvValue(entry.Value, outer)));
    }

    public void Build()
    {
        var ofFile = _fileDotenv ?? ReadDotenv(Origin.Dotenv, _run.Scope);
        Fill(ofFile);
        Set(Origin.Env, inTaskFolder: false);
        var ofTask = ReadDotenv(TaskDotenv(), _run.Scope);
        Fill(ofTask);
        Set(_run.Task.Env, inTaskFolder: true);
        _asBuilt = (ofFile, ofTask);
    }

    /// <summary>Whether the dotenv files are to be read again, because they now say something else.</summary>
    public bool IsOutdated() =>
        Origin.Conventions.RereadsDotenv
        && _asBuilt is var (ofFile, ofTask)
        && !(AreSame(ofFile, Origin.Dotenv) && AreSame(ofTask, TaskDotenv()));

    private bool AreSame(List<KeyValuePair<string, string>> entries, IReadOnlyList<RelativePath> files) =>
        files.Count == 0 || entries.SequenceEqual(ReadDotenv(files, _run.Scope));

    /// <summary>For a variable's command in a Taskfile, which sees the variables before it.</summary>
    public Dictionary<string, string?> WithVariables(Scope scope)
    {
        var changes = new Dictionary<string, string?>(_changes);
        foreach (
            var name in scope
                .OwnNames.Distinct()
                .Where(name => !name.Contains('=') && Environment.GetEnvironmentVariable(name) is null)
        )
        {
            if (
                scope.Find(name)?.Data is (string or bool or long or double) and var data
                && GoFormat.Plain(data) is { Length: <= ShellLauncher.MaxArgumentLength } text
            )
                changes.TryAdd(name, text);
        }
        return changes;
    }

    private List<RelativePath> TaskDotenv() =>
        [
            .. _run.Task.Dotenv.Select(path => new RelativePath(
                path,
                _run.Task.Dir is null ? Origin.BaseFolder : _run.Folder
            )),
        ];

    /// <summary>The first file to set a name wins.</summary>
    public static List<KeyValuePair<string, string>> ReadDotenv(IReadOnlyList<RelativePath> files, Scope scope) =>
        files.Count == 0
            ? []
            :
            [
                .. files
                    .SelectMany(file =>
                        Dotenv.Read(
                            Folders.Resolve(Folders.ExpandHome(Template.Render(file.Path, scope).Text), file.Folder)
                        )
                    )
                    .DistinctBy(entry => entry.Key),
            ];

    private void Fill(List<KeyValuePair<string, string>> entries)
    {
        foreach (var (name, text) in entries)
        {
            var isTaken = Origin.Conventions.EnvOverridesSystem && Origin.Env.Any(variable => variable.Name == name);
            if (!isTaken && Environment.GetEnvironmentVariable(name) is null)
                Change(name, DotenvValue(text, _run.Scope));
        }
    }

    // In go-task a dotenv file's values are templates.
    private Value DotenvValue(string text, Scope scope) =>
        Origin.Conventions.MixesVariablesAndEnvironment
            ? Template.Render(new TemplateText(text, default, TemplateRules.Verbatim), scope).Value
            : new Value(text);

    private void Change(string name, Value value)
    {
        var text = GoFormat.Plain(value.Data);
        _changes[name] = text;
        if (value.Marks.HasFlag(Marks.CallerText))
            _callerValues[name] = text;
        else
            _callerValues.Remove(name);
    }

    private void Set(IReadOnlyList<Variable> variables, bool inTaskFolder)
    {
        foreach (var variable in variables)
        {
            if (!Origin.Conventions.EnvOverridesSystem && Environment.GetEnvironmentVariable(variable.Name) is not null)
                continue;
            var placed = variable with { Folder = inTaskFolder ? _run.Folder : variable.Folder };
            var value = _run.Evaluator.Evaluate(placed, _run.Scope);
            _run.Session.Secrets.Note(value);
            if (
                value.Data is { } data
                && (Origin.Conventions.EnvOverridesSystem || data is not (ValueList or ValueMap))
            )
                Change(variable.Name, value);
        }
    }
}
