using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Shells.Cmd;
using Snab.Core.Shells.PowerShell;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

/// <summary>Runs a <c>script</c> where it lies, so that it knows its own path and errors name its lines.</summary>
internal static class ScriptFile
{
    public static ShellCommand Compose(
        string path,
        SourceSpan span,
        Rendered? startup,
        ShellSettings settings,
        CallerInputs inputs
    )
    {
        ShellCommand Of(ShellSettings shell, params Piece[] pieces) =>
            ShellCommand.Compose(new Rendered(pieces) { Span = span }, startup, shell, inputs, appendsArguments: false);

        var text = Read(path, span);
        // Editors want a #! line in every script, so here it only chooses the shell, and shell_rc still loads.
        var interpreter = Interpreter.Choose(settings.Program, [new CodePiece(text)]);
        if (interpreter.IsShebang)
            settings = settings with { Program = string.Join(' ', interpreter.Words.Select(ShellWords.QuoteBriefly)) };
        if (interpreter.Language == Language.Posix)
            RequireUnixText(path, span);
        // Composing the text itself refuses a caller's value that it would use as code.
        Of(settings, new CodePiece(interpreter.IsShebang ? "#" + text : text));
        if (interpreter.Language == Language.Cmd)
        {
            if (path.Contains('%'))
                throw CmdRefusal.Of($"the path {path}", span, "it has a %", "rename that folder or file");
            var arguments = new CodePiece(CmdScript.ReadsArguments(text) ? " %*" : "");
            return Of(settings, new TextPiece([path], span), arguments) with { File = path };
        }
        path = ThisSystem.WithSlashes(path);
        var call = interpreter.Language switch
        {
            Language.Posix => $". {ShellWords.QuoteBriefly(path)}",
            Language.PowerShell => $"& {PowerShellScript.Quote(path)} @args; exit $LASTEXITCODE",
            _ => $"{interpreter.Name} {ShellWords.QuoteBriefly(path)}",
        };
        return Of(settings, new CodePiece(call)) with { File = path, DirectWords = null };
    }

    // A shell takes both for part of a command, and then fails in words that do not show them.
    private static void RequireUnixText(string path, SourceSpan span)
    {
        var bytes = File.ReadAllBytes(path).AsSpan();
        var hasMark = bytes is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        // Git's bash reads either line end.
        var hasCrlf = !ThisSystem.IsWindows && bytes[..(bytes.IndexOf((byte)'\n') + 1)].EndsWith("\r\n"u8);
        if (hasMark || hasCrlf)
            throw new SnabException(
                FailureKind.InvalidFile,
                $"the script {Path.GetFileName(path)} has {(hasCrlf ? "Windows line ends (CRLF)" : "a byte-order mark (BOM)")}, which the shell cannot read",
                span,
                "save it as UTF-8 without BOM and with LF line ends; '*.sh text eol=lf' in .gitattributes keeps those"
            );
    }

    public static string Read(string path, SourceSpan span)
    {
        try
        {
            return File.ReadAllText(path).ReplaceLineEndings("\n");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new SnabException(
                FailureKind.InvalidFile,
                $"cannot read the script {path}",
                span,
                "mend the path, which is relative to this file, or the script's permissions"
            );
        }
    }
}
