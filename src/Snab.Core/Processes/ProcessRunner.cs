using Snab.Core.Platform;

namespace Snab.Core.Processes;

internal static class ProcessRunner
{
    /// <summary>Runs a program to its end. Returns its exit code, or 128 plus the signal that killed it.</summary>
    /// <param name="words">The whole argument vector, starting with the name that the program sees as its own.</param>
    public static int Run(string program, IReadOnlyList<string> words, ProcessContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var tree = new ProcessTree(context.IsInteractive, context.SignalsSeen) { IsService = context.IsService };
        context.OnStart?.Invoke(tree);
        using var terminal = ThisSystem.IsWindows || context.HasNoInput ? null : new ControllingTerminal(tree);
        var exitCode = ThisSystem.IsWindows
            ? WindowsProcess.Run(program, words, tree.Mark(context), tree)
            : PosixProcess.Run(program, words, tree.Mark(context), tree);
        context.Cancellation.ThrowIfCancellationRequested();
        return exitCode;
    }
}
