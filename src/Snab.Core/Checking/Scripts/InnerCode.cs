using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Checking.Scripts;

/// <summary>The words of a command that a well-known program will read as code of its own.</summary>
/// <param name="Reader">That program, such as <c>ssh</c> or <c>awk</c>.</param>
internal sealed record InnerCode(string Reader, List<Word> Words)
{
    private const string Shells = " sh bash zsh dash ash ksh fish ";
    private const string OtherShellStarters = " su runuser flock ssh eval trap watch ";

    /// <summary>These run the command that their later words make.</summary>
    private const string Wrappers =
        " sudo doas env exec command builtin time nohup nice timeout xargs find chroot sshpass docker docker-compose podman kubectl oc uv ";

    public bool IsForShell => ShellNames.IsIn(Shells + OtherShellStarters, Reader);

    public static IEnumerable<InnerCode> In(ScannedScript script)
    {
        CommandWords? previous = null;
        foreach (var command in script.Commands.Where(command => command.Words.Count > 0))
        {
            var isPiped = script.Cursor.Text.AsSpan(0, command.Words[0].Start).TrimEnd() is [.., not '|', '|'];
            var inputs = isPiped && previous is not null ? PrintedBy(previous) : command.Inputs;
            previous = command;
            var program = NameOf(command.Words[0]);
            for (var at = 0; at < command.Words.Count && program is not ("echo" or "printf"); at++)
            {
                var (name, arguments) = (NameOf(command.Words[at]), command.Words[(at + 1)..]);
                // An option such as -c shows a program wherever it stands. A bare name may be any argument.
                var mayBeProgram =
                    at == 0 || (ShellNames.IsIn(Wrappers, program) && name is not ("eval" or "trap" or "watch"));
                if (
                    (AfterCodeOption(name, arguments) ?? (mayBeProgram ? Operands(name, arguments, inputs) : null)) is
                    { } words
                )
                    yield return new InnerCode(name, words);
            }
        }
    }

    /// <summary>Without its folder and version, as <c>python</c> for <c>/usr/bin/python3.12</c>.</summary>
    public static string NameOf(Word word) =>
        word is { Reads: ["SHELL" or "BASH"], Outline.Length: 1 }
            ? "sh"
            : Path.GetFileName($"{word.Outline}").TrimEnd(".0123456789".ToCharArray());

    private static List<Word> PrintedBy(CommandWords command) =>
        NameOf(command.Words[0]) switch
        {
            "echo" or "printf" when !command.Words.Exists(word => word.Text.Contains("%q")) => command.Words[1..],
            "cat" => command.Inputs,
            _ => [],
        };

    private static List<Word>? AfterCodeOption(string name, List<Word> arguments)
    {
        var letters = name switch
        {
            "python" or "su" or "runuser" or "flock" => "c",
            "node" => "ep",
            "perl" or "ruby" => "eE",
            "php" => "r",
            _ => ShellNames.IsIn(Shells, name) ? "c" : "",
        };
        // After a script's name the options are that script's, but su and its kin take theirs anywhere.
        var options = ShellNames.IsIn(OtherShellStarters, name) ? arguments : arguments[..SkipOptions(arguments, "oO")];
        var at = options.FindIndex(word =>
            $"{word.Outline}" is ['-', not '-', ..] option && option.AsSpan().ContainsAny(letters)
        );
        return at < 0 ? null : [.. arguments.Skip(at + 1).Skip(SkipOptions(arguments[(at + 1)..], "oO")).Take(1)];
    }

    private static List<Word>? Operands(string name, List<Word> arguments, List<Word> inputs)
    {
        const string SshOptions = "BbcDEeFIiJLlmOopQRSWw";
        List<Word> After(List<Word> words, string takeValue) => words[SkipOptions(words, takeValue)..];
        bool Has(string option) => arguments.Exists(word => word.Text == option);
        bool IsSedExpression(Word word, int at) =>
            word.Text.StartsWith("--expression=", StringComparison.Ordinal)
            || (at > 0 && arguments[at - 1].Text == "-e");

        switch (name)
        {
            case "eval" or "watch":
                return Has("-x") ? null : After(arguments, "n");
            case "trap":
                return [.. After(arguments, "").Take(1)];
            case "ssh":
                return After([.. After(arguments, SshOptions).Skip(1)], SshOptions) is [_, ..] remote
                    ?
                    [
                        .. remote,
                        .. remote.Exists(word =>
                            ShellNames.IsIn(Shells, NameOf(word)) || word.Text is "'bash -s'" or "\"bash -s\""
                        )
                            ? inputs
                            : [],
                    ]
                    : inputs;
            case "sed" when arguments.Where(IsSedExpression).ToList() is [_, ..] expressions:
                return expressions;
            case "sed" or "awk" or "gawk" or "mawk" or "jq":
                // The empty word is the suffix that BSD's sed wants after -i.
                var operands = After(
                    arguments.FindAll(word => name != "sed" || word.Outline.Length > 0),
                    name == "sed" ? "" : "FvL"
                );
                return Has("-f") ? null : [.. operands.Take(1)];
            case var _ when ShellNames.IsIn(Shells + "python node perl ruby ", name):
                return
                    (Has("-s") && ShellNames.IsIn(Shells, name)) || After(arguments, "oO") is [] or [{ Text: "-" }, ..]
                    ? inputs
                    : null;
            default:
                return null;
        }
    }

    /// <summary>The index of the first operand.</summary>
    /// <param name="takeValue">The letters of the options that take the next word.</param>
    private static int SkipOptions(List<Word> arguments, string takeValue)
    {
        var at = 0;
        while (at < arguments.Count && $"{arguments[at].Outline}" is ['-', _, ..] option)
        {
            var takesNext = option[1] != '-' && option.AsSpan().IndexOfAny(takeValue) == option.Length - 1;
            at += option switch
            {
                "--arg" or "--argjson" or "--slurpfile" or "--rawfile" => 3,
                "--indent" => 2,
                _ => takesNext ? 2 : 1,
            };
        }
        return Math.Min(at, arguments.Count);
    }
}
