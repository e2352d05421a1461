using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Shells;

/// <summary>Starts the interpreter of one cmd, with the script's values in its environment.</summary>
internal sealed class InterpreterProcess(ShellCommand command, ProcessContext context)
{
    private const int MaxVariableLength = 128 * 1024;

    /// <summary>The changes to snab's environment, to which a launcher may add.</summary>
    public Dictionary<string, string?> Environment { get; } = WithValues(context, command.Script);

    public bool MergesStreams => context.MergesStreams;

    public IReadOnlyList<string> InterpreterWords =>
        command.Interpreter.IsDefaultShell ? [ProgramSearch.DefaultShell] : command.Interpreter.Words;

    /// <summary>The caller's values that the script reads, and that were too large for the environment.</summary>
    public IEnumerable<KeyValuePair<string, string>> UnexportedInputs() =>
        command.Inputs.Variables.Where(input =>
            context.Variable(input.Key) is null && new ScriptMentions(command.Script.Code).Reads(input.Key)
        );

    public void RefuseUnexportedInputs()
    {
        if (UnexportedInputs().FirstOrDefault().Key is { } name)
            throw new Refusal(
                $"the value for {name} is too large for the environment",
                "read it from the script's arguments, or pass the name of a file that holds it"
            );
    }

    // The folder is private, because interpreters look for modules beside the script.
    public int RunFile(IReadOnlyList<string> interpreter, string code, string fileName, IReadOnlyList<string> arguments)
    {
        var folder = TempFiles.CreateFolder();
        try
        {
            var path = Path.Join(folder, fileName);
            File.WriteAllBytes(path, OsText.Encode(code));
            if (command.Interpreter.IsShebang && !ThisSystem.IsWindows)
                File.SetUnixFileMode(path, AtomicFile.Private | UnixFileMode.UserExecute);
            return Start([.. interpreter, interpreter.Count == 0 ? path : ThisSystem.WithSlashes(path), .. arguments]);
        }
        finally
        {
            TempFiles.RemoveFolder(folder);
        }
    }

    public int Start(IReadOnlyList<string> words)
    {
        if (ThisSystem.IsWindows)
        {
            words = InterpreterSearch.WithoutEnv(words, Environment);
            // bash would keep this spelling, with its backslashes, as its $PWD.
            Environment["PWD"] = null;
        }
        var program = InterpreterSearch.Find(words[0], context);
        if (
            ThisSystem.IsLinux
            && Environment.FirstOrDefault(entry => entry.Value?.Length > MaxVariableLength).Key is { } large
        )
            throw new SnabException(
                FailureKind.CommandFailed,
                $"cannot start {program}: the variable {large} is larger than the system's limit of 128 KiB",
                hint: "put its content in a file, and pass that file's name"
            )
            {
                ExitCode = 126,
            };
        return ProcessRunner.Run(program, words, context with { Environment = Environment });
    }

    private static Dictionary<string, string?> WithValues(ProcessContext context, Script script)
    {
        var environment = new Dictionary<string, string?>(context.Environment, ThisSystem.VariableNames);
        foreach (var (variable, value) in script.Variables)
            environment[variable] = value;
        return environment;
    }
}
