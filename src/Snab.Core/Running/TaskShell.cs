using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Processes;
using Snab.Core.Running.Output;
using Snab.Core.Shells;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running;

/// <summary>Runs the scripts of one task in its folder and environment: cmds, conditions and variables.</summary>
internal sealed class TaskShell(TaskRun run)
{
    // Conditions and variables are shell code even where the cmds are Python.
    private ShellSettings HelperSettings =>
        Interpreter.Choose(run.Task.Shell.Program, []).Language == Language.Other
            ? ShellSettings.Default
            : run.Task.Shell with
            {
                Set = [],
                Shopt = [],
            };

    public static SnabException Failure(int exitCode, string what = "") =>
        new(FailureKind.CommandFailed, $"{what}exit status {exitCode}") { ExitCode = exitCode };

    public ShellCommand Compose(Step step, Scope scope) =>
        Compose(Template.Render(step.Script!, scope), step.Shell ?? run.Task.Shell, scope, step.TakesArguments);

    public ProcessContext Context(string folder, Stopping stop) =>
        new(folder, run.Environment.Changes)
        {
            HasNoInput = !run.Session.Host.SharesStreams,
            Cancellation = stop.Abort,
            SignalsSeen = stop.SignalsSeen,
        };

    /// <summary>Returns the exit code. After a signal it throws instead, whatever the code.</summary>
    public int Run(ShellCommand command, ProcessContext context, Stopping stop)
    {
        stop.ThrowIfStopped();
        if (run.Session.Options.PausesBeforeCommands)
        {
            lock (run.Session.Prompting)
                run.Session.Host.Prompter?.Pause(command.Script.Shown);
        }
        MakeFolder(context.Folder);
        var exitCode = new ShellLauncher(command, context.With("PWD", context.Folder)).Run(run.Name);
        return stop.IsInterrupted
            ? throw Signals.Failure(exitCode is 0 or 128 + Signals.Kill ? null : exitCode)
            : exitCode;
    }

    public bool Succeeds(TemplateText script, Scope scope, Stopping stop, bool showsOutput = false)
    {
        var rendered = Template.Render(script, scope);
        // A value that stands alone is asked about, and never run as a program.
        if (rendered.Pieces.Where(piece => piece is TextPiece || piece.Text.Trim() != "").ToList() is [TextPiece value])
            return value.Text.Trim() is not ("" or "false" or "0");
        // A template often decides by itself, by printing one of these.
        if (
            rendered.Pieces.All(piece => piece is not TextPiece { Words.Count: > 1 })
            && rendered.Text.Trim() is var word
            && word is "true" or "false" or ""
        )
            return word == "true" || (word == "" && rendered.Pieces.All(piece => piece is CodePiece));
        var sink = showsOutput ? run.Session.Host.Stderr : ProcessContext.Discard;
        return Run(
                Compose(rendered, HelperSettings, scope),
                Context(run.Folder, stop) with
                {
                    Stdout = sink,
                    Stderr = sink,
                    HasNoInput = true,
                },
                stop
            ) == 0;
    }

    /// <summary>The output of a variable's command, without its last newline.</summary>
    public string OutputOf(Variable variable, Rendered script, Scope scope)
    {
        if (string.IsNullOrWhiteSpace(script.Text))
            return "";
        var folder = variable.RunsInTaskFolder ? run.Folder : variable.Folder ?? run.DefaultFolder;
        var key = $"{folder}\0{script.Text}\0{InputsOf(script.Text)}";
        if (run.Session.KnownOutput(key) is { } known)
            return known;
        // Where shell_rc has templates, it may need this very variable.
        var settings = HelperSettings is { Startup.IsLiteral: false }
            ? HelperSettings with
            {
                Startup = null,
            }
            : HelperSettings;
        // This works out the variables before it, one of which may have the same command.
        var context = Context(folder, run.Stop);
        if (run.Task.Origin.Conventions.MixesVariablesAndEnvironment)
            context = context with { Environment = run.Environment.WithVariables(scope), HasNoInput = true };
        return run.Session.OutputOnce(key, () => Capture(variable, Compose(script, settings, scope), context));
    }

    public static void MakeFolder(string folder)
    {
        try
        {
            if (!Directory.Exists(folder))
                Directory.CreateDirectory(folder);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new SnabException(
                FailureKind.Other,
                $"cannot make the task's folder {folder}: {e.Message}",
                mend: "check its 'dir'"
            );
        }
    }

    private ShellCommand Compose(Rendered script, ShellSettings settings, Scope scope, bool appendsArguments = false) =>
        ShellCommand.Compose(
            run.Session.Secrets.Marked(script),
            settings.Startup is { } startup ? Template.Render(startup, scope) : null,
            settings,
            run.Request.Values.Positionals,
            appendsArguments
        );

    /// <summary>What a script reads through <c>$</c> that can differ from task to task.</summary>
    private string InputsOf(string script) =>
        string.Join(
            '\0',
            script
                .Split('$')
                .Skip(1)
                .Select(after => after.TrimStart('{'))
                .Select(after =>
                    after is ['@' or '*' or (>= '1' and <= '9'), ..] ? run.Request.Values.Positionals.Text
                    : run.Task.Origin.Conventions.MixesVariablesAndEnvironment ? null
                    : run.Environment.Changes.GetValueOrDefault(after[..ShellNames.NameLength(after)])
                )
        );

    private string Capture(Variable variable, ShellCommand command, ProcessContext context)
    {
        var (output, host) = (new CapturedOutput(), run.Session.Host);
        context = context with { Stdout = output.Add, Stderr = host.SharesStreams ? null : host.Stderr };
        var exitCode = Run(command, context, run.Stop);
        if (exitCode != 0)
            throw new SnabException(
                FailureKind.VariableFailed,
                $"Command \"{command.Script.Shown.Trim()}\" failed: exit status {exitCode}",
                variable.Span
            )
            {
                ExitCode = exitCode,
            };
        host.Report(
            new Notice(
                $"dynamic variable: {GoLiterals.Quote(command.Script.Shown)} result: {GoLiterals.Quote(variable.IsSecret ? Piece.Mask : output.Text)}",
                Level: 1
            )
        );
        return output.Text;
    }
}
