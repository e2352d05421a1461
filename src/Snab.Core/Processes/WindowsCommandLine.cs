using System.Text;

namespace Snab.Core.Processes;

/// <summary>Windows gives a program one line, which it splits by its own rules: most by those of C, a batch file by cmd's.</summary>
internal sealed record WindowsCommandLine(string Program, string Arguments)
{
    public const int MaxCmdLength = 8191;

    public const string CmdOperators = "&|<>^%!\"";

    private const int MaxLength = 32_766;

    /// <param name="mergesStreams">A batch file's stderr is to go to its stdout.</param>
    public static WindowsCommandLine For(string program, IReadOnlyList<string> words, bool mergesStreams = false)
    {
        var isBatch = Path.GetExtension(program).ToUpperInvariant() is ".CMD" or ".BAT";
        var line = isBatch
            ? ForBatchFile(program, words, mergesStreams)
            : new(program, string.Join(' ', words.Select(Quote)));
        var limit = isBatch ? MaxCmdLength : MaxLength;
        if (line.Program.Length + line.Arguments.Length + "\"\" ".Length <= limit)
            return line;
        throw Refusal(
            program,
            $"its arguments are longer than the limit of {limit} characters",
            "pass the name of a file that holds them"
        );
    }

    /// <summary>One word by C's rules, in quotes also where a program from Git's folder would expand it.</summary>
    public static string Quote(string word)
    {
        if (IsBare(word))
            return word;
        var (quoted, backslashes) = (new StringBuilder("\""), 0);
        foreach (var c in word)
        {
            // Backslashes are special only before a quote.
            quoted.Append('\\', c == '"' ? backslashes + 1 : 0).Append(c);
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }
        return quoted.Append('\\', backslashes).Append('"').ToString();
    }

    /// <summary>Whether it means nothing to cmd or to C, so that it needs no quotes.</summary>
    public static bool IsBare(string word) => word != "" && word.All(IsBare);

    public static bool IsBare(char c) => char.IsLetterOrDigit(c) || c is '_' or '-' or '.' or '/' or ':' or '+' or '\\';

    public static bool IsCodeToCmd(char c) => char.IsControl(c) || CmdOperators.Contains(c);

    // Left to itself, Windows would hand cmd a line in C's quoting, in which an argument can run a command.
    private static WindowsCommandLine ForBatchFile(string file, IReadOnlyList<string> words, bool mergesStreams)
    {
        if (file.Contains('%'))
            throw Refusal(file, "cmd would expand the % in its path", "move it to another folder");
        // Quotes do not help, since a batch file may take them off.
        if (words.Any(word => word.Any(IsCodeToCmd)))
            throw Refusal(
                file,
                $"a batch file cannot be given an argument with a line break or any of {CmdOperators}",
                "name the program that it starts, or use another shell"
            );
        var start = string.Join(' ', [$"\"{file}\"", .. words.Select(Quote)]) + (mergesStreams ? " 2>&1" : "");
        // After 'a || exit /b' cmd itself would end with 0. The caret and the call put off the reading of errorlevel.
        return new(
            Path.Join(Environment.SystemDirectory, "cmd.exe"),
            $"/d /e:on /v:off /s /c \"{start} & call exit %^errorlevel%\""
        );
    }

    private static SnabException Refusal(string program, string reason, string hint) =>
        new(FailureKind.CommandFailed, $"cannot start {program}: {reason}", hint: hint) { ExitCode = 126 };
}
