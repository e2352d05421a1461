using Snab.Core.Notation;
using Snab.Core.Processes;
using Snab.Core.Shells;
using Snab.Core.Templates;

namespace Snab.Core.Checking.Scripts;

/// <summary>Asks the shell itself whether it can parse a script. With <c>-n</c> it runs none of it.</summary>
internal sealed class SyntaxCheck
{
    private const string Name = "cmd";

    private readonly Dictionary<string, string> _answers = [];

    public Diagnostic? Fault(SampleScript sample)
    {
        var (code, shell) = (sample.WithVariables, sample.Interpreter.Name);
        if (sample.Interpreter.Language != Language.Posix || IsOnlyWords(sample.Draft.Text))
            return null;
        if (!_answers.TryGetValue(shell + code, out var answer))
            answer = _answers[shell + code] = Ask(shell, code);
        // As in "cmd: -c: line 2: syntax error…", "cmd: 2: Syntax error…" and "cmd:2: parse error…".
        var parts = answer.Split('\n')[0].Split(':', StringSplitOptions.TrimEntries);
        var at = Array.FindIndex(parts, part => Numbers.IsDigits(part.Replace("line ", "")));
        var reason = string.Join(": ", parts[(at + 1)..]).Replace("warning: ", "");
        // zsh expands some words even with -n, and complains of their unset variables.
        if (
            at < 0
            || !"syntax parse unexpected unmatched here-document".Split(' ').Any(reason.ToLowerInvariant().Contains)
        )
            return null;
        var line = int.TryParse(parts[at].Replace("line ", ""), out var number) ? number : 1;
        return Diagnostic.Warning(
            $"{shell} cannot parse this script: {reason}",
            sample.Locate(line, column: 1),
            "close each quote, bracket, block and here-document that is open at this line"
        );
    }

    private static bool IsOnlyWords(string code) =>
        !code.TrimEnd().AsSpan().ContainsAny("\"'`(){}[|&;<>\n") && !ShellNames.IsKeyword(code.Trim().Split(' ')[0]);

    // The shell is the one on PATH, and never a program that the file names.
    private static string Ask(string shell, string code)
    {
        // With -n, a script's own `shopt -s extglob` has no effect. -f keeps zsh from its start-up files.
        var settings = new ShellSettings(shell, ["n", "f"], ["extglob"], Startup: null);
        var context = new ProcessContext(Path.GetFullPath("/")).With("LC_ALL", "C").With("BASH_ENV", null);
        int Run(ProcessContext connected)
        {
            var command = ShellCommand.Compose(new([new CodePiece(code)]), null, settings, CallerInputs.None, false);
            return new ShellLauncher(command, connected).Run(Name);
        }

        // A shell that cannot be started here is no fault of the file.
        return Unless.Faulty(() => ProgramAnswer.Of(context, Run))?.Errors ?? "";
    }
}
