using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>What a program that snab asks for its own ends has printed.</summary>
internal sealed record ProgramAnswer(int ExitCode, byte[] Bytes, string Errors)
{
    public string Text => OsText.Decode(Bytes);

    /// <param name="run">Starts the program in the context that it is given, and returns the exit code.</param>
    public static ProgramAnswer Of(ProcessContext context, Func<ProcessContext, int> run)
    {
        using MemoryStream output = new(),
            errors = new();
        var exitCode = run(
            context with
            {
                HasNoInput = true,
                Stdout = context.Stdout + output.Write,
                Stderr = errors.Write,
            }
        );
        return new(exitCode, output.ToArray(), OsText.Decode(errors.ToArray()));
    }

    public static ProgramAnswer Of(string program, string[] words, ProcessContext context) =>
        Of(context, connected => ProcessRunner.Run(program, [Path.GetFileName(program), .. words], connected));
}
