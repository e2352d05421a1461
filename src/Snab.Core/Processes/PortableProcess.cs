using System.ComponentModel;
using CliWrap;

namespace Snab.Core.Processes;

/// <summary>Starts a process through CliWrap, on systems other than Linux.</summary>
internal static class PortableProcess
{
    public static int Run(string program, IReadOnlyList<string> words, ProcessContext context, ProcessTree tree)
    {
        var environment = Environment
            .GetEnvironmentVariables()
            .Keys.Cast<string>()
            .Where(ProcessContext.IsRunValue)
            .ToDictionary(name => name, string? (_) => null);
        foreach (var (name, value) in context.Environment)
            environment[name] = value;
        var command = Cli.Wrap(program)
            .WithArguments(words.Skip(1))
            .WithWorkingDirectory(context.Folder)
            .WithEnvironmentVariables(environment)
            .WithValidation(CommandResultValidation.None)
            .WithStandardOutputPipe(Target(context.Stdout, tree))
            .WithStandardErrorPipe(Target(context.Stderr, tree));
        try
        {
            var running = command.ExecuteAsync(start =>
            {
                start.RedirectStandardInput = context.HasNoInput;
                start.RedirectStandardOutput = context.Stdout is not null;
                start.RedirectStandardError = context.Stderr is not null;
            });
            return tree.Supervise(
                running.ProcessId,
                () => running.GetAwaiter().GetResult().ExitCode,
                context.Cancellation
            );
        }
        catch (Win32Exception e)
        {
            throw new StartException(program, e.InnerException?.Message ?? e.Message);
        }
    }

    private static PipeTarget Target(ByteSink? sink, object gate) =>
        sink is null
            ? PipeTarget.Null
            : PipeTarget.Create(stream =>
            {
                var buffer = new byte[16 * 1024];
                while (stream.Read(buffer) is > 0 and var count)
                {
                    lock (gate)
                        sink(buffer.AsSpan(0, count));
                }
            });
}
