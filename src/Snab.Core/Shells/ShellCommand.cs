using Snab.Core.Notation;
using Snab.Core.Shells.Cmd;
using Snab.Core.Shells.Posix;
using Snab.Core.Shells.PowerShell;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

/// <summary>What a script gets from the caller besides the values in its text.</summary>
/// <param name="Arguments">Its <c>"$@"</c>.</param>
/// <param name="Variables">The environment variables that are made from a caller's text.</param>
internal sealed record CallerInputs(TextPiece Arguments, IReadOnlyDictionary<string, string> Variables)
{
    public static CallerInputs None => new(new TextPiece([], default), new Dictionary<string, string>());

    public IEnumerable<string> Texts => Arguments.Words.Concat(Variables.Values);
}

/// <summary>A rendered cmd, ready to be shown and run.</summary>
internal sealed record ShellCommand
{
    public required Script Script { get; init; }
    public required Interpreter Interpreter { get; init; }
    public required ShellSettings Settings { get; init; }
    public required CallerInputs Inputs { get; init; }

    /// <summary>The script itself holds a secret, so it must stay out of the shell's arguments.</summary>
    public bool CodeIsSecret { get; init; }

    /// <summary>The path of the <c>script</c> that it runs.</summary>
    public string? File { get; init; }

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
        if (appendsArguments)
            code = WithoutLastBackslash(code);
        var interpreter = Interpreter.Choose(settings.Program, code.Pieces);
        if (interpreter.IsShebang || interpreter.Language == Language.Other)
            startup = null;
        appendsArguments &= inputs.Arguments.Words.Count > 0 && !interpreter.IsShebang;
        var isPlainBash =
            interpreter.Words.Count == 0
            && startup is null
            && settings.Set.All(option => option is "pipefail" or "e" or "errexit" or "u" or "nounset");
        var words = isPlainBash ? SimpleCommand.Words(code.Pieces) : null;
        if (appendsArguments)
            words?.AddRange(inputs.Arguments.Words);

        var draft = new ScriptDraft(code, startup);
        return new ShellCommand
        {
            Script = interpreter.Language switch
            {
                Language.Posix => PosixScript.Compose(draft, inputs, appendsArguments, interpreter.PosixShell),
                Language.PowerShell => PowerShellScript.Compose(draft, interpreter.IsWindowsPowerShell),
                Language.Cmd => new CmdScript(draft).Compose(inputs),
                _ => ComposeForeign(draft, interpreter),
            },
            Interpreter = interpreter,
            Settings = settings,
            Inputs = inputs,
            CodeIsSecret = HoldsSecretCode(code) || (startup is not null && HoldsSecretCode(startup)),
            DirectWords = words,
        };
    }

    private static bool HoldsSecretCode(Rendered code) =>
        code.Pieces.Any(piece => piece is CodePiece { IsSecret: true });

    // SnaB drops a last backslash, which a false {{ if }} leaves behind in a cmd written over several lines.
    private static Rendered WithoutLastBackslash(Rendered code)
    {
        if (code.Pieces is not [.., CodePiece last] || last.Code.TrimEnd(' ') is not ([.., ' ', '\\'] or ['\\']))
            return code;
        return code with { Pieces = [.. code.Pieces.SkipLast(1), last with { Code = last.Code.TrimEnd(' ', '\\') }] };
    }

    // Nothing is known of this language's quoting, so only what needs none may go in.
    private static Script ComposeForeign(ScriptDraft draft, Interpreter interpreter)
    {
        List<Edit> code = [];
        List<Edit> shown = [];
        foreach (var (position, value) in draft.Values)
        {
            if (!Numbers.IsPlainNumber(value.Text) && value.Text is not ("true" or "false"))
                throw ScriptDraft.Refusal(value, $"a value cannot be kept as text inside a {interpreter.Name} script");
            var makesTwoMinuses = value.Text.StartsWith('-') && draft.Text.AsSpan(0, position).EndsWith("-");
            if (makesTwoMinuses && interpreter.Name.StartsWith("lua", StringComparison.Ordinal))
                throw ScriptDraft.Refusal(value, "a negative number right after a minus sign would start a comment");
            code.Add(new Edit(position, 1, value.Text));
            shown.Add(new Edit(position, 1, value.IsSecret ? Piece.Mask : value.Text));
        }
        return draft.Finish(code, shown);
    }
}
