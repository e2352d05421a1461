using Snab.Core.Processes;
using Snab.Core.Running.Output;
using Snab.Core.Shells;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Preparing;

/// <summary>Runs the command of one variable, and reports it without any secret.</summary>
internal sealed class VariableCapture(TaskShell shell, Stopping stop)
{
    public string Run(Variable variable, ShellCommand command, ProcessContext context, bool takesStderr)
    {
        var (output, errors, host) = (new CapturedOutput(), new CapturedOutput(), shell.Session.Host);
        context = context with { Stdout = output.Add, Stderr = host.SharesStreams ? null : host.Stderr };
        using var standIn = shell.StandInFor(context.Folder, isCheck: false);
        (command, context) = standIn?.Take(command, context, shell.Request.Conventions.ExpectsGoTasksShell)
            ?? (command, context);
        var exitCode = shell.Run(command, takesStderr ? context with { Stderr = errors.Add } : context, stop);
        if (exitCode != 0 && errors.Text != "")
            host.Report(new Message(errors.Text));
        if (exitCode != 0)
            throw new SnabException(
                FailureKind.VariableFailed,
                $"Command \"{command.Script.Shown.Trim()}\" failed: exit status {exitCode}",
                variable.Span,
                standIn is null ? null : StandInFolder.Hint
            )
            {
                ExitCode = exitCode,
            };
        var text = errors.Text == "" ? output.Text : $"{output.Text}\n{errors.Text}";
        text = standIn?.Restore(text) ?? text;
        var shown = GoLiterals.Quote(variable.IsSecret ? Piece.Mask : shell.Session.Secrets.Masked(text));
        host.Report(
            new Notice($"dynamic variable: {GoLiterals.Quote(command.Script.Shown)} result: {shown}", Level: 1)
        );
        return text;
    }
}
