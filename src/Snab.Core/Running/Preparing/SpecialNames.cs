using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Shells;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Preparing;

/// <summary>The built-in names whose values only a running task knows.</summary>
internal static class SpecialNames
{
    /// <param name="soFar">The task as far as it is settled when a name is looked up.</param>
    public static Scope ScopeOf(Session session, TaskOrigin origin, Func<TaskRun> soFar) =>
        new(new BuiltinNames(session.Bundle.Path, origin, name => Find(name, soFar())));

    private static Value? Find(string name, TaskRun run)
    {
        var (options, request) = (run.Session.Options, run.Request);
        var isGoTask = request.Conventions.MixesVariablesAndEnvironment;
        var hasCliArguments = isGoTask && !run.Task.TakesWords;
        // On go-task's command line a task's name is code, as NAME=value is.
        var nameMarks = request.Caller is null && !isGoTask ? Marks.CallerText : request.NameMarks;
        return name switch
        {
            "CLI_ARGS" or "CLI_ARGS_LIST" when hasCliArguments && KeepsCliArgumentsAsText(run) => new(
                new ValueList(options.CliArguments),
                Marks.CallerText
            ),
            "CLI_ARGS" when hasCliArguments => new(
                string.Join(' ', options.CliArguments.Select(ShellWords.QuoteBriefly))
            ),
            "CLI_ARGS_LIST" when hasCliArguments => new(new ValueList(options.CliArguments)),
            "args" or "CLI_ARGS" or "CLI_ARGS_LIST" => request.Values.Arguments,
            "changedFiles" => new(new ValueList(options.ChangedFiles), Marks.CallerText),
            "TASK" or "taskName" => new(run.Task.Name),
            "ALIAS" => new(request.Match.CalledAs, nameMarks),
            "MATCH" => new(new ValueList(request.Match.Wildcards), nameMarks),
            "ROOT_DIR" when isGoTask && run.Session.Bundle.Origin.IsRemote => new(""),
            "ROOT_DIR" when run.Task.Origin.MemberTaskfile is null => new(
                ThisSystem.WithSlashes(run.Session.Bundle.Folder)
            ),
            "TASK_DIR" when isGoTask && run.Task.Origin.IsRemote => new(
                ThisSystem.WithSlashes(RemoteTaskFolder(run)),
                run.Shell.Folder.Marks
            ),
            "TASK_DIR" => new(ThisSystem.WithSlashes(run.Folder), run.Shell.Folder.Marks),
            "TASK_EXE" when isGoTask => new(ThisSystem.WithSlashes(TaskCommand.CalledAs)),
            "TASK_SOURCES" => run.Files.SourceNames,
            "TASK_GENERATES" => run.Files.GeneratedNames,
            "CHECKSUM" when run.Files.Checksum is { } checksum => new(checksum),
            "TIMESTAMP" when run.Files.Timestamp is { } time => new(GoTime.In(time, TimeZoneInfo.Local)),
            "CLI_FORCE" => new(options.Force),
            "CLI_SILENT" => new(options.Silent),
            "CLI_VERBOSE" => new(options.Verbosity > 0),
            "CLI_OFFLINE" => new(options.IsOffline),
            "CLI_ASSUME_YES" => new(options.AssumeYes),
            "environ" => run.Environment.AsValue(),
            _ => null,
        };
    }

    // go-task quotes them for a POSIX shell, which cmd and PowerShell would misread.
    private static bool KeepsCliArgumentsAsText(TaskRun run)
    {
        static bool NeedsNoQuotes(string word) => WindowsCommandLine.IsBare(word) && !word.Contains('\\');
        if (!ThisSystem.IsWindows || run.Session.Options.CliArguments.All(NeedsNoQuotes))
            return false;
        var mayPassThemOn = run.Task.AllSteps.Any(step => step.Call is not null);
        return mayPassThemOn ? run.Session.Bundle.AllTasks.Any(UsesWindowsShell) : UsesWindowsShell(run.Task);
    }

    private static bool UsesWindowsShell(TaskDefinition task) =>
        task
            .AllSteps.Select(step => Interpreter.Choose(step.Shell?.Program, [new CodePiece(step.Script?.Text ?? "")]))
            .Append(Interpreter.Choose(task.Shell.Program, []))
            .Any(interpreter => interpreter.Language is Language.Cmd or Language.PowerShell);

    // go-task starts this name from the caller's folder, wherever the task runs.
    private static string RemoteTaskFolder(TaskRun run)
    {
        var root = run.Session.Bundle.Folder;
        var isAbsolute = run.Task.Dir is { } dir && Path.IsPathRooted(run.Files.Paths.Render(dir).Path);
        if (isAbsolute || run.Task.Origin.BaseFolder != root)
            return run.Folder;
        return Folders.Resolve(Path.GetRelativePath(root, run.Folder), Folders.Current);
    }
}
