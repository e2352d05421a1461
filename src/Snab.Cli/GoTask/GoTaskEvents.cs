namespace Snab.Cli.GoTask;

/// <summary>Tells of a run as go-task does.</summary>
internal sealed class GoTaskEvents(RunOptions options, Style style) : EventWording(options, "task", style)
{
    protected override int VerbosityForStarts => 1;

    protected override string NameOf(CallInfo call) => call.Task;

    protected override string CommandLine(string task, string text) => $"task: [{task}] {text}";

    protected override string Shown(string command) => command;

    protected override bool TellsDespiteSilence(RunEvent happened) => false;
}
