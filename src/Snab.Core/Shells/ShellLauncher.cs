using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Shells.Cmd;
using Snab.Core.Shells.Posix;
using Snab.Core.Shells.PowerShell;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

/// <summary>Runs a <see cref="ShellCommand"/> in the way that its interpreter wants.</summary>
internal sealed class ShellLauncher(ShellCommand command, ProcessContext context)
{
    // Linux takes at most 128 KiB in one argument or variable, and a character may be three bytes.
    public const int MaxArgumentLength = 40_000;

    private TextPiece Arguments => command.Inputs.Arguments;

    /// <param name="name">What the shell calls itself in its messages.</param>
    public int Run(string name)
    {
        if (TryRunDirectly() is { } exitCode)
            return exitCode;
        var process = new InterpreterProcess(command, context);
        return command.Interpreter.Language switch
        {
            Language.Posix => new PosixLauncher(command, process).Run(command.File ?? name),
            Language.PowerShell => RunPowerShell(process),
            Language.Cmd => RunCmd(process),
            _ => RunForeign(process),
        };
    }

    private int? TryRunDirectly()
    {
        if (ThisSystem.IsWindows || command.DirectWords is not [var name, ..] words)
            return null;
        var bashsOwn = context.Variable("BASH_ENV")
            ?? context.Variable("SHELLOPTS")
            ?? context.Variable($"BASH_FUNC_{name}%%");
        if (bashsOwn is not null || ProgramSearch.Find(name, context) is not { } program)
            return null;
        try
        {
            return ProcessRunner.Run(program, words, context.With("_", program));
        }
        catch (StartException)
        {
            // The shell knows what to do with a script that has no #!, and how to word the other failures.
            return null;
        }
    }

    private int RunForeign(InterpreterProcess process)
    {
        process.RefuseUnexportedInputs();
        return command.File is { } file
            ? process.Start([.. process.InterpreterWords, file, .. Arguments.Words])
            : process.RunFile(process.InterpreterWords, command.Script.Code, "script", Arguments.Words);
    }

    private int RunPowerShell(InterpreterProcess process)
    {
        process.RefuseUnexportedInputs();
        var isVersion5 = command.Interpreter.IsWindowsPowerShell;
        // When snab was called from pwsh, version 5 would find pwsh's modules first, and fail to load them.
        if (
            isVersion5
            && context.Variable("PSModulePath")?.Contains(@"\PowerShell\7", StringComparison.OrdinalIgnoreCase) == true
        )
            process.Environment["PSModulePath"] = null;
        var text = PowerShellFile.Text(command.Script, Arguments.Words, isVersion5);
        return process.RunFile([.. process.InterpreterWords, .. PowerShellFile.Options], text, "script.ps1", []);
    }

    private int RunCmd(InterpreterProcess process)
    {
        if (!ThisSystem.IsWindows)
            throw InterpreterSearch.NotFound(
                "only Windows has the shell cmd",
                "write 'shell: {windows: cmd}', or give the task 'platforms: [windows]'"
            );
        if (command.Interpreter.Words.Count > 1)
            throw new SnabException(
                FailureKind.InvalidFile,
                "the shell cmd takes no options",
                hint: "write 'shell: cmd'"
            );
        process.RefuseUnexportedInputs();
        // Not every argument can be given to a batch file, so one that reads none gets none.
        var arguments = CmdScript.ReadsArguments(command.Script.Code) ? Arguments.Words : [];
        return process.RunFile([], CmdScript.FileText(command.Script), "script.cmd", arguments);
    }
}
