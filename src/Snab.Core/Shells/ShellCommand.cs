using Snab.Core.Model;
using Snab.Core.Shells.Posix;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

/// <summary>What a script gets from the caller besides the values in its text.</summary>
/// <param name="Arguments">Its <c>"$@"</c>.</param>
/// <param name="Variables">The environment variables that are made from a caller's text.</param>
internal sealed record CallerInputs(TextPiece Arguments, IReadOnlyDictionary<string, string> Variables);

/// <summary>A rendered cmd, ready to be shown and run.</summary>
internal sealed record ShellCommand
{
    public required Script Script { get; init; }
    public required Interpreter Interpreter { get; init; }
    public required ShellSettings Settings { get; init; }

    /// <summary>The task's positional words, which the script has as <c>"$@"</c>.</summary>
    public required TextPiece Arguments { get; init; }

    /// <summary>The script itself holds a secret, so it must stay out of the shell's arguments.</summary>
    public bool CodeIsSecret { get; init; }

    /// <summary>The program and its arguments, when no shell is needed.</summary>
    public IReadOnlyList<string>? DirectWords { get; init; }

    public static ShellCommand Compose(
        Rendered code,
        Rendered? startup,
        ShellSettings settings,
        CallerInputs inputs,
        bool appendsArguments
    )
    {
        var arguments = inputs.Arguments;
        // SnaB drops a last backslash, which a false {{ if }} leaves behind in a cmd written over several lines.
        if (
            appendsArguments
            && code.Pieces is [.., CodePiece { Code: var end } last]
            && end.TrimEnd(' ') is [.., ' ', '\\'] or ['\\']
        )
            code = code with { Pieces = [.. code.Pieces.SkipLast(1), last with { Code = end.TrimEnd(' ', '\\') }] };
        var interpreter = Interpreter.Choose(settings.Program, code.Pieces);
        var appended = appendsArguments && arguments.Words.Count > 0 && !interpreter.IsShebang ? arguments : null;
        var script = Compose(code.Pieces, appended, interpreter);
        var usesStartup = startup is not null && interpreter is { IsShebang: false, Language: not Language.Other };
        IReadOnlyList<Piece> all = usesStartup
            ? [.. startup!.Pieces, new CodePiece("\n"), .. code.Pieces]
            : code.Pieces;
        var isPlainBash =
            interpreter.Words.Count == 0
            && !usesStartup
            && settings.Set.All(option => option is "pipefail" or "e" or "errexit" or "u" or "nounset");
        return new ShellCommand
        {
            Script = usesStartup ? Compose(all, appended, interpreter) with { Shown = script.Shown } : script,
            Interpreter = interpreter,
            Settings = settings,
            Arguments = arguments,
            CodeIsSecret = all.Any(piece => piece is CodePiece { IsSecret: true }),
            DirectWords =
                isPlainBash && SimpleCommand.Words(code.Pieces) is { } words
                    ? [.. words, .. appended?.Words ?? []]
                    : null,
        };
    }

    private static Script Compose(IReadOnlyList<Piece> pieces, TextPiece? appended, Interpreter interpreter) =>
        interpreter.Language switch
        {
            Language.Posix => PosixScript.Compose(pieces, appended, interpreter.Name),
            Language.PowerShell => PowerShellScript.Compose(pieces),
            _ => ComposeForeign(pieces, interpreter),
        };

    // Nothing is known of this language's quoting, so only what needs none may go in.
    private static Script ComposeForeign(IReadOnlyList<Piece> pieces, Interpreter interpreter)
    {
        var draft = new ScriptDraft(pieces);
        List<Edit> code = [];
        List<Edit> shown = [];
        foreach (var (position, value) in draft.Values)
        {
            if (!Numbers.IsPlainNumber(value.Text) && value.Text is not ("true" or "false"))
                throw ScriptDraft.Refusal(value, $"a value cannot be kept as text inside a {interpreter.Name} script");
            code.Add(new Edit(position, 1, value.Text));
            shown.Add(new Edit(position, 1, value.IsSecret ? Piece.Mask : value.Text));
        }
        return draft.Finish(code, shown);
    }
}
