using System.Text;
using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Shells;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Preparing;

/// <summary>Runs the commands of a task's <c>sh</c> variables, whenever one is first used.</summary>
/// <param name="soFar">The task, as far as it is settled by then.</param>
internal sealed class VariableCommands(Func<TaskRun> soFar, Stopping stop, bool runsCommands)
{
    private Stopping _stop = stop;

    /// <summary>While <c>shell_rc</c> is rendered, the commands that the rendering has needed.</summary>
    private List<ValueSource>? _neededByStartup;

    public ValueEvaluator Evaluator => field ??= NewEvaluator(takesStderr: false);

    /// <summary>For <c>cache.key</c>: many tools print their version to stderr.</summary>
    public ValueEvaluator WithStderr => NewEvaluator(takesStderr: true);

    /// <summary>What the commands obey. In a listing this has stopped already, so that no command runs.</summary>
    public Stopping Stop => _stop;

    public bool RunsCommands => runsCommands;

    private TaskShell Shell => soFar().Shell;

    private Session Session => Shell.Session;

    private bool SeesVariables => Shell.Request.Conventions.MixesVariablesAndEnvironment;

    /// <summary>The task has come under a time limit, or to its clean-up, and so have the commands that are still to run.</summary>
    public void Obey(Stopping stop) => _stop = stop;

    private ValueEvaluator NewEvaluator(bool takesStderr)
    {
        if (!runsCommands)
            return SeesVariables && Session.Options.IsListing
                ? ValueEvaluator.ForGoTasksListings
                : ValueEvaluator.ForListings;
        return new((variable, script, scope) => OutputOf(variable, script, scope, takesStderr), Session.Secrets.Note);
    }

    /// <summary>The command's output without its last newline, marked when it owes something to a caller or a secret.</summary>
    private Value OutputOf(Variable variable, Rendered script, Scope scope, bool takesStderr)
    {
        if (string.IsNullOrWhiteSpace(script.Text))
            return new Value("");
        var folder = variable.Folder ?? (variable.RunsInTaskFolder ? Shell.Folder.Path : DefaultFolder(scope));
        var settings = Shell.HelperSettings;
        var startup = StartupFor(variable, settings.Startup, scope);
        if (startup is null)
            settings = settings with { Startup = null };

        var mentions = new ScriptMentions(script.Text);
        var fromCaller = CallerInputs(mentions, scope);
        var shell = $"{settings.Program}\0{startup?.Text}\0{takesStderr}";
        string KeyIn(string place) => KeyOf(variable, script, shell, place, mentions, fromCaller);
        var usesSecret = UsesSecret(script, mentions);
        // go-task keeps one output for each script, so a task whose `dir` comes too late gets what was printed there.
        var ofTask = variable is { RunsInTaskFolder: true, Folder: not null }
            ? Session.KnownOutput(KeyIn(Shell.Folder.Path))
            : null;
        var output = Session.KnownOutput(KeyIn(folder)) ?? ofTask ?? RunOnce();
        var owesCaller =
            (script.Marks | (startup?.Marks ?? Marks.None)).HasFlag(Marks.CallerText)
            || fromCaller.Count > 0
            || Session.CallerTexts.ShowIn(output);
        var marks = (owesCaller ? Marks.CallerText : Marks.None) | (usesSecret ? Marks.Secret : Marks.None);
        return new Value(output, marks);

        string RunOnce()
        {
            var context = Shell.Context(_stop) with { Folder = folder };
            // Building the environment works out the earlier variables, one of which may have the same command.
            if (SeesVariables)
                context = context with { Environment = WithVariables(scope), HasNoInput = true };
            var shown = variable with { IsSecret = variable.IsSecret || usesSecret };
            return Session.OutputOnce(KeyIn(folder), () =>
                new VariableCapture(Shell, _stop).Run(
                    shown,
                    Shell.Compose(script, startup, settings),
                    context,
                    takesStderr
                )
            );
        }
    }

    private bool UsesSecret(Rendered script, ScriptMentions mentions)
    {
        bool IsRead(BoundValue bound) =>
            mentions.Reads(bound.Parameter.ExportedName) || (bound.Parameter.Env is { } name && mentions.Reads(name));
        return Session.Secrets.Marked(script).Pieces.Any(piece => piece.IsSecret)
            || Shell.Request.Values.All.Any(bound => bound.Value.Marks.HasFlag(Marks.Secret) && IsRead(bound));
    }

    /// <summary>Where a task without <c>dir</c> runs, as far as the names before a variable can tell.</summary>
    private string DefaultFolder(Scope scope)
    {
        var task = Shell.Request.Task;
        var plain = TaskFolder.DefaultOf(task);
        if (task.Origin.Dir is not { } dir || !TemplateNames.UsedBy(dir.Path, scope).All(scope.Names.Contains))
            return plain.Path;
        return new TaskPaths(scope, plain, Shell.Environment).FolderOf(task with { Dir = null, Groups = [] }).Path;
    }

    /// <summary>The rendered <c>shell_rc</c>. Null for a variable that <c>shell_rc</c> itself needs.</summary>
    private Rendered? StartupFor(Variable variable, TemplateText? startup, Scope scope)
    {
        if (startup is null || startup.IsLiteral)
            return startup is null ? null : Template.Render(startup, scope);
        if (_neededByStartup is not null)
        {
            _neededByStartup.Add(variable.Source);
            return null;
        }
        _neededByStartup = [];
        try
        {
            // `shell_rc` may use variables that are declared after the one whose command is to run.
            var whole = soFar().Scope;
            var rendered = Template.Render(startup, whole.OwnNames.Any() ? whole : scope);
            return _neededByStartup.Contains(variable.Source) ? null : rendered;
        }
        catch (SnabException e) when (e.Kind == FailureKind.InvalidTemplate)
        {
            // `shell_rc` needs what only the cmds will have, and the cmds will report its fault.
            return null;
        }
        finally
        {
            _neededByStartup = null;
        }
    }

    /// <summary>In a Taskfile a variable's command has the variables before it in its environment.</summary>
    private Dictionary<string, string?> WithVariables(Scope scope)
    {
        var changes = new Dictionary<string, string?>(Shell.Environment.Changes, ThisSystem.VariableNames);
        foreach (var name in TaskfileOrder.Exported(scope))
        {
            if (name.Contains('=') || Session.Options.LeavesToSystem(name))
                continue;
            var data = scope.Find(name)?.Data;
            if (
                data is string or bool or long or double
                && GoFormat.Plain(data).Length <= ShellLauncher.MaxArgumentLength
            )
                changes.TryAdd(name, GoFormat.Plain(data));
        }
        return changes;
    }

    /// <summary>The callers' values that the script reads by name.</summary>
    private List<string> CallerInputs(ScriptMentions mentions, Scope scope)
    {
        List<string> inputs = [];
        foreach (var (name, text) in Shell.Environment.CallerValues)
        {
            if (mentions.Reads(name))
                inputs.Add(text);
        }
        if (mentions.ReadsArguments())
            inputs.AddRange(Shell.Request.Values.Positionals.Words);
        foreach (var name in SeesVariables ? TaskfileOrder.Exported(scope).Where(mentions.Reads) : [])
        {
            if (scope.Find(name) is { } value && value.Marks.HasFlag(Marks.CallerText))
                inputs.Add(GoFormat.Plain(value.Data));
        }
        return inputs;
    }

    /// <summary>The same for two commands only when they may share their output.</summary>
    private string KeyOf(
        Variable variable,
        Rendered script,
        string shell,
        string folder,
        ScriptMentions mentions,
        List<string> fromCaller
    )
    {
        var key = new StringBuilder(folder);
        void Add(char kind, string? text) => key.Append('\0').Append(kind).Append(text);

        Add('s', shell);
        foreach (var piece in script.Pieces)
        {
            if (piece is TextPiece value)
                Add('v', string.Concat(value.Words.Select(word => "\0w" + word)) + "\0");
            else
                key.Append(piece.Text);
        }
        fromCaller.ForEach(text => Add('c', text));
        // A program that the command starts may read more than the command's own text shows.
        var task = variable.RunsInTaskFolder ? Shell.Request.Task : null;
        var ownEntries = SeesVariables ? [] : task?.Env ?? [];
        foreach (var path in SeesVariables ? [] : task?.Dotenv ?? [])
            Add('d', path.Text);
        foreach (var (name, text) in Shell.Environment.Changes)
        {
            var isCallers = task is not null && Shell.Environment.CallerValues.ContainsKey(name);
            var isInput =
                isCallers
                || ownEntries.Any(entry => ThisSystem.AreSameName(entry.Name, name))
                || (!SeesVariables && mentions.Reads(name));
            if (isInput)
                Add('e', $"{name}={text}");
        }
        return key.ToString();
    }
}
