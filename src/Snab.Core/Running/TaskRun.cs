using Snab.Core.Model;
using Snab.Core.Shells;
using Snab.Core.Storage;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running;

/// <summary>One call of a task, with its variables, folder and environment.</summary>
internal sealed class TaskRun
{
    private readonly Scope? _outer;
    private Scope _beforeOwnVariables;
    private string? _folder;
    private Marks _folderMarks;
    private bool _isFindingFolder;

    /// <param name="runsCommands">False leaves every <c>sh</c> variable empty, for listings.</param>
    /// <param name="outer">A scope to start from, in place of the file's.</param>
    public TaskRun(Session session, TaskRequest request, Stopping stop, bool runsCommands = true, Scope? outer = null)
    {
        (Session, Request, Stop) = (session, request, stop);
        Shell = new TaskShell(this);
        Environment = new TaskEnvironment(this);
        Files = new TaskFiles(this);
        Evaluator = runsCommands
            ? new ValueEvaluator(new VariableCommands(this).OutputOf)
            : ValueEvaluator.WithoutRunning;
        Scope = BuiltinScope = new Scope(new BuiltinNames(session.Bundle.Path, Task.Origin, Builtin));
        _outer = outer;
        _beforeOwnVariables = outer ?? FileScope();
        DeclareOwnVariables();
    }

    public Session Session { get; }
    public TaskRequest Request { get; }
    public Stopping Stop { get; set; }
    public ValueEvaluator Evaluator { get; }
    public TaskShell Shell { get; }
    public TaskEnvironment Environment { get; private set; }
    public TaskFiles Files { get; private set; }
    public Scope BuiltinScope { get; }

    /// <summary>Grows as the task goes on, by captured output and answers.</summary>
    public Scope Scope { get; set; }

    public TaskDefinition Task => Request.Task;

    /// <summary>Even when the task's <c>ignore_error</c> lets it go on, that is no success to remember.</summary>
    public bool HasFailedCommand { get; set; }

    /// <summary>Its name, with what any wildcards matched.</summary>
    public string Name =>
        Request.Match.Wildcards.Aggregate(Task.Name, (name, match) =>
            name.IndexOf('*') is >= 0 and var star ? name[..star] + match + name[(star + 1)..] : name
        );

    public string Label => field ??= Task.Label is { } label && Show(label) is not "" and var text ? text : Name;

    public bool IsSilent => Session.Options.Silent || Request.IsSilent || Task.Silent;

    public string DefaultFolder => Task.Origin.DefaultFolder ?? Folders.Current;

    public string Folder
    {
        get
        {
            // A variable that `dir` itself needs cannot run there.
            if (_folder is not null || _isFindingFolder || Task.Dir is null)
                return _folder ?? DefaultFolder;
            _isFindingFolder = true;
            (var path, _folderMarks) = RenderPath(Task.Dir);
            return _folder = path == "" ? DefaultFolder : Folders.Resolve(path, Task.Origin.BaseFolder);
        }
    }

    public Value FolderValue => new(Folder, _folderMarks);

    /// <summary>Settles the folder and the environment, and every variable where the format does that up front.</summary>
    public TaskRun Prepare()
    {
        _ = Folder;
        if (Task.Origin.Conventions.EvaluatesUpFront)
            Scope.ForceAll();
        Environment.Build();
        return this;
    }

    /// <summary>Forgets all that was worked out from the environment, for <see cref="Prepare"/> to settle again.</summary>
    /// <param name="keepsNames">The scope stays as it has grown.</param>
    public void ForgetEnvironment(bool keepsNames = false)
    {
        (Environment, Files) = (new TaskEnvironment(this), new TaskFiles(this));
        if (keepsNames)
            return;
        Scope = BuiltinScope;
        _beforeOwnVariables = _outer ?? FileScope();
        DeclareOwnVariables();
    }

    public string Render(TemplateText text) => Template.Render(text, Scope).Text;

    /// <summary>Rendered for people to read, with secrets masked.</summary>
    public string Show(TemplateText text, Scope? scope = null) =>
        Session.Secrets.Marked(Template.Render(text, scope ?? Scope)).MaskedText;

    /// <summary>Expands <c>~</c> and <c>$NAME</c> too, but never in a caller's text.</summary>
    /// <param name="spell">Rewrites each piece, and is told whether that is a value.</param>
    public (string Path, Marks Marks) RenderPath(TemplateText text, Func<string, bool, string>? spell = null)
    {
        var rendered = Template.Render(text, Scope);
        var marks = rendered.Marks;
        string? Variable(string name)
        {
            if (Environment.CallerValues.ContainsKey(name))
                marks |= Marks.CallerText;
            return Environment.Find(name);
        }

        string Spell(Piece piece)
        {
            var expands = piece is CodePiece && text.Rules != TemplateRules.None;
            var expanded = expands ? ShellWords.ExpandVariables(piece.Text, Variable) : piece.Text;
            return spell?.Invoke(expanded, piece is TextPiece) ?? expanded;
        }

        var path = string.Concat(rendered.Pieces.Select(Spell));
        var home = Folders.Home is { } folder ? spell?.Invoke(folder, true) : null;
        return (Folders.ExpandHome(path, home), marks);
    }

    public void AddName(string name, Value value)
    {
        Session.CallerTexts.Note(value);
        Scope = Scope.With(name, value);
    }

    /// <summary>Adds a name as a call would have given it, so that the task's own variables see it.</summary>
    public void AddGivenName(string name, Value value)
    {
        _beforeOwnVariables = _beforeOwnVariables.With(name, value);
        DeclareOwnVariables();
    }

    private void DeclareOwnVariables() =>
        Scope = Evaluator.Declare(
            _beforeOwnVariables,
            Task.Variables.Select(variable => variable with { RunsInTaskFolder = true })
        );

    private Scope FileScope()
    {
        var given = Session.Options.Variables;
        var scope = Request.Values.AddTo(Environment.AddBoundVariablesTo(Scope));
        if (Task.Origin.Conventions.MixesVariablesAndEnvironment)
            scope = Environment.AddFileEntriesTo(scope);
        foreach (var (name, text) in given)
            scope = scope.With(name, new Value(text));
        foreach (var layer in Task.Origin.Variables)
            scope = Evaluator.Declare(scope, given.Count == 0 ? layer : layer.Select(WithGivenValue));
        foreach (var (name, value) in Request.Variables)
            scope = scope.With(name, value);
        if (Task.TakesWords)
            scope = scope.With("args", Arguments);
        return Request.Values.AddTo(scope);
    }

    private Variable WithGivenValue(Variable variable) =>
        variable.IsGlobal
        && Session.Options.Variables.LastOrDefault(given => given.Key == variable.Name)
            is { Key: not null, Value: var text }
            ? variable with
            {
                Source = new ConstantSource(text),
            }
            : variable;

    private Value Arguments =>
        new(
            new ValueList(Request.Values.Positionals.Words),
            Marks.CallerText | (Request.Values.Positionals.IsSecret ? Marks.Secret : Marks.None)
        );

    // On go-task's command line a task's name is code, as NAME=value is.
    private Marks NameMarks =>
        Request.Caller is null && !Task.Origin.Conventions.MixesVariablesAndEnvironment
            ? Marks.CallerText
            : Request.NameMarks;

    private Value? Builtin(string name)
    {
        var options = Session.Options;
        var isGoTask = Task.Origin.Conventions.MixesVariablesAndEnvironment && !Task.TakesWords;
        return name switch
        {
            "args" => Arguments,
            "CLI_ARGS" => isGoTask
                ? new(string.Join(' ', options.CliArguments.Select(ShellWords.QuoteBriefly)))
                : Arguments,
            "CLI_ARGS_LIST" => isGoTask ? new(new ValueList(options.CliArguments)) : Arguments,
            "changedFiles" => new(new ValueList(options.ChangedFiles), Marks.CallerText),
            "TASK" or "taskName" => new(Task.Name),
            "ALIAS" => new(Request.Match.CalledAs, NameMarks),
            "MATCH" => new(new ValueList(Request.Match.Wildcards), NameMarks),
            "ROOT_DIR" => new(Session.Bundle.Folder),
            "TASK_DIR" => FolderValue,
            "TASK_SOURCES" => Files.SourceNames,
            "TASK_GENERATES" => Files.GeneratedNames,
            "CHECKSUM" => Files.Checksum is { } checksum ? new Value(checksum) : null,
            "TIMESTAMP" => Files.Timestamp is { } time ? new Value(GoTime.In(time, TimeZoneInfo.Local)) : null,
            "CLI_FORCE" => new(options.Force),
            "CLI_SILENT" => new(options.Silent),
            "CLI_VERBOSE" => new(options.Verbosity > 0),
            "CLI_OFFLINE" => new(false),
            "CLI_ASSUME_YES" => new(options.AssumeYes),
            "environ" => Environment.All(),
            _ => null,
        };
    }
}
