using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Shells.Posix;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

internal enum Language
{
    Posix,
    PowerShell,
    Cmd,
    Other,
}

/// <summary>The program that runs a cmd: the one after <c>#!</c>, the one in <c>shell</c>, or bash.</summary>
/// <param name="Words">The program and its first arguments; empty for the default shell.</param>
/// <param name="Name">The program's name without folder or <c>env</c>.</param>
internal sealed record Interpreter(IReadOnlyList<string> Words, string Name, bool IsShebang)
{
    private static readonly Interpreter Default = new([], "bash", IsShebang: false);

    public Language Language =>
        Name switch
        {
            "bash" or "sh" or "zsh" => Language.Posix,
            "pwsh" or "powershell" => Language.PowerShell,
            "cmd" => Language.Cmd,
            _ => Language.Other,
        };

    /// <summary>On macOS a line that asks for any bash gets snab's choice too, which may be newer than PATH's.</summary>
    public bool IsDefaultShell => Words.Count == 0 || (ThisSystem.IsMacOS && Words is ["/usr/bin/env", "bash"]);

    /// <summary>The PowerShell 5.1 that comes with Windows. Elsewhere that name can only stand for pwsh.</summary>
    public bool IsWindowsPowerShell => ThisSystem.IsWindows && Name == "powershell";

    public PosixShell PosixShell =>
        Name switch
        {
            "zsh" => PosixShell.Zsh,
            "sh" => PosixShell.Sh,
            _ => PosixShell.Bash,
        };

    public static Interpreter Choose(string? shell, IReadOnlyList<Piece> pieces)
    {
        if (pieces is [CodePiece { Code: ['#', '!', ..] }, ..])
            return From(ShellWords.Split(FirstLine(pieces)[2..]), isShebang: true);
        return shell is null or "bash"
            ? Default
            : From(ShellWords.Split(ThisSystem.WithSlashes(shell)), isShebang: false);
    }

    private static string FirstLine(IReadOnlyList<Piece> pieces)
    {
        var line = "";
        foreach (var piece in pieces.TakeWhile(_ => !line.Contains('\n')))
        {
            if (piece is TextPiece value)
                throw new SnabException(
                    FailureKind.InvalidTemplate,
                    "a value cannot be kept as text in the #! line",
                    value.Span,
                    "write the interpreter out, or add '| raw' to a variable of your own"
                );
            line += piece.Text;
        }
        return line.Split('\n')[0];
    }

    private static Interpreter From(List<string>? words, bool isShebang)
    {
        if (words is not [var program, ..])
            return Default;
        if (Path.GetFileName(program) == "env")
            program = words.Skip(1).FirstOrDefault(word => !word.StartsWith('-') && !word.Contains('=')) ?? program;
        var name = Path.GetFileNameWithoutExtension(program);
        if (ThisSystem.IsWindows)
            name = name.ToLowerInvariant();
        return new Interpreter(words, name is "dash" or "ash" ? "sh" : name, isShebang);
    }
}
