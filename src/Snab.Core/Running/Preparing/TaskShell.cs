using Snab.Core.Processes;
using Snab.Core.Running.Binding;
using Snab.Core.Shells;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>Runs the scripts of one task in its folder and environment.</summary>
internal sealed record TaskShell(Session Session, TaskRequest Request, TaskFolder Folder, TaskEnvironment Environment)
{
    // Conditions and variables are shell code even where the cmds are Python.
    public ShellSettings HelperSettings =>
        Interpreter.Choose(Request.Task.Shell.Program, []).Language == Language.Other
            ? ShellSettings.Default
            : Request.Task.Shell with
            {
                Set = [],
                Shopt = IsGoTasks ? GoTaskShell.Options : [],
            };

    private bool IsGoTasks => Request.Conventions.ExpectsGoTasksShell;

    private CallerInputs Inputs => new(Request.Values.Positionals, Environment.CallerValues);

    public ShellCommand Compose(Step step, Scope scope)
    {
        var settings = step.Shell ?? Request.Task.Shell;
        return step.ScriptFile is { } path
            ? ScriptFile.Compose(path, step.Span, StartupOf(settings, scope), settings, Inputs)
            : Compose(Template.Render(step.Script!, scope), StartupOf(settings, scope), settings, step.TakesArguments);
    }

    public ProcessContext Context(Stopping stop) =>
        new(Folder.Path, Environment.Changes)
        {
            HasNoInput = !Session.Host.SharesStreams || stop.Service is not null,
            IsService = stop.Service is not null,
            OnStart = stop.Service is { } service ? service.NoteStart : Session.NoteStart,
            Cancellation = stop.Abort,
            SignalsSeen = stop.SignalsSeen,
        };

    /// <summary>Returns the exit code. After a signal it throws instead, whatever the code.</summary>
    public int Run(ShellCommand command, ProcessContext context, Stopping stop)
    {
        stop.ThrowIfStopped();
        if (Session.Options.PausesBeforeCommands)
        {
            lock (Session.Prompting)
                Session.Host.Prompter?.Pause(command.Script.Shown);
        }
        if (Session.Options.OnlyLooks && !Directory.Exists(context.Folder))
            throw new Refusal($"the folder {context.Folder} does not exist yet");
        MakeFolder(context.Folder);
        if (IsGoTasks)
            context = TaskCommand.AddTo(context);
        var exitCode = new ShellLauncher(command, context.With("PWD", context.Folder)).Run(Request.Name);
        return stop.IsInterrupted
            ? throw Signals.Failure(exitCode is 0 or 128 + Signals.Kill ? null : exitCode)
            : exitCode;
    }

    public bool Succeeds(TemplateText script, Scope scope, Stopping stop, ByteSink? output = null)
    {
        var rendered = Template.Render(script, scope);
        // A value that stands alone is asked about, and never run as a program.
        if (LoneValue(rendered) is { } value)
            return value.Trim() is not ("" or "false" or "0");
        // A template often decides by itself, by printing one of these.
        var word = rendered.Text.Trim();
        if (word is "true" or "false")
            return word == "true";
        if (word == "" && rendered.Pieces.All(piece => piece is not TextPiece { Words.Count: > 1 }))
            return rendered.Pieces.All(piece => piece is CodePiece);
        var command = Compose(rendered, StartupOf(HelperSettings, scope), HelperSettings);
        var context = Context(stop) with { HasNoInput = true };
        using var standIn = StandInFor(context.Folder);
        (command, context) = standIn?.Take(command, context, vanishes: true) ?? (command, context);
        return Session.Output.SendTo(output ?? ProcessContext.Discard, context, connected =>
                Run(command, connected, stop)
            ) == 0;
    }

    /// <summary>Null where the script may run in the folder itself. A Snabfile's is made early unless that could fool a check.</summary>
    public StandInFolder? StandInFor(string folder, bool isCheck = true)
    {
        var hasChecks =
            Request.Task.If is not null || Request.Task.Preconditions.Count + Request.Task.Freshness.Status.Count > 0;
        var mustNotMake = isCheck || hasChecks || IsGoTasks || Session.Options.Dry;
        return mustNotMake && !Session.Options.OnlyLooks && !Path.Exists(folder) ? new StandInFolder(folder) : null;
    }

    public static void MakeFolder(string folder)
    {
        if (!Directory.Exists(folder) && Unless.Refused(() => Directory.CreateDirectory(folder)) is { } reason)
            throw new Refusal($"cannot make the task's folder {folder}: {reason}", "check its 'dir'");
    }

    public ShellCommand Compose(
        Rendered script,
        Rendered? startup,
        ShellSettings settings,
        bool appendsArguments = false
    )
    {
        if (IsGoTasks && settings.Program is null)
            startup = GoTaskShell.Startup(script, startup);
        return ShellCommand.Compose(Session.Secrets.Marked(script), startup, settings, Inputs, appendsArguments);
    }

    private static Rendered? StartupOf(ShellSettings settings, Scope scope) =>
        settings.Startup is { } startup ? Template.Render(startup, scope) : null;

    /// <summary>The text of a condition that is one word made of values alone, in quotes or not; else null.</summary>
    private static string? LoneValue(Rendered condition)
    {
        var outline = string.Concat(condition.Pieces.Select(piece => piece is TextPiece ? "\0" : piece.Text)).Trim();
        if (!outline.Contains('\0') || outline.AsSpan().ContainsAnyExcept("\0\"'"))
            return null;
        return string.Concat(condition.Pieces.OfType<TextPiece>().Select(value => value.Text));
    }
}
