using Snab.Core.Shells;
using Snab.Core.Shells.Posix.Scanning;
using Snab.Core.Templates;

namespace Snab.Core.Checking.Scripts;

/// <summary>A site's code, rendered with one set of <see cref="Samples"/>.</summary>
/// <param name="Source">The template, or the text of a script's file.</param>
internal sealed record SampleScript(ScriptSite Site, TemplateText Source, Rendered Code, Scope Scope)
{
    public IEnumerable<TextPiece> Values => Code.Pieces.OfType<TextPiece>();

    public ScriptDraft Draft => field ??= new(Code);

    /// <summary>A value in the <c>#!</c> line is left to <see cref="Outcome"/>.</summary>
    public Interpreter Interpreter => field ??= Interpreter.Choose(Site.Shell.Program, [new CodePiece(Draft.Text)]);

    /// <summary>What a run would start, or why it would refuse.</summary>
    public (ShellCommand? Command, Diagnostic? Refusal) Outcome { get; private init; }

    /// <summary>The script with a variable in each value's place, on the same lines. No <c>#!</c> line chooses a program for it.</summary>
    public string WithVariables
    {
        get
        {
            var code = Site.Step?.ScriptFile is null || !Site.IsCmd ? Outcome.Command?.Script.Code : null;
            code ??= Draft.Text.Replace($"{ScriptDraft.Mark}", "${SNAB_TEXT}");
            return code is ['#', '!', .. var rest] ? "##" + rest : code;
        }
    }

    /// <summary>Null when the template cannot be rendered with such values, which says nothing about real ones.</summary>
    public static SampleScript? Of(ScriptSite site, Scope scope)
    {
        try
        {
            var path = site.IsCmd ? site.Step!.ScriptFile : null;
            var source = path is null ? site.Text : TextOf(path, site.Text.Span);
            var code = Template.Render(source, scope = Samples.InLoop(scope, site.Step?.For));
            var sample = new SampleScript(site, source, code with { Pieces = [.. code.Pieces.Select(Typical)] }, scope);
            // A condition that is only a value runs nothing.
            var isCode = site.IsCmd || sample.Draft.Text.Trim().AsSpan().ContainsAnyExcept("\0\"'");
            return isCode && sample.Draft.Text != "" ? sample with { Outcome = sample.Compose(path) } : null;
        }
        catch (SnabException)
        {
            return null;
        }
    }

    /// <summary>Null for another language, and for a script that the scanner cannot follow.</summary>
    public ScannedScript? Scan()
    {
        var script =
            Interpreter.Language == Language.Posix
                ? ScannedScript.Of(Draft.Text, Draft.Values, Interpreter.PosixShell)
                : null;
        return script is { LostAt: null } ? script : null;
    }

    /// <summary>The place in the file for a line and column of <see cref="WithVariables"/>, which count from 1.</summary>
    public SourceSpan Locate(int line, int column)
    {
        var (lines, checkedLines) = (Draft.Text.TrimEnd().Split('\n'), WithVariables.Split('\n'));
        var index = Math.Clamp(line, 1, Math.Min(lines.Length, checkedLines.Length)) - 1;
        var (written, rest) = (lines[index], checkedLines[index][Math.Min(column - 1, checkedLines[index].Length)..]);
        // Between the line's first and last values the columns differ, so there the first value stands for the place.
        var same = written.AsSpan().CommonPrefixLength(checkedLines[index]);
        var at = written.EndsWith(rest, StringComparison.Ordinal)
            ? written.Length - rest.Length
            : Math.Min(column - 1, same);
        at = Math.Max(at, written.Length - written.TrimStart().Length);
        return Locate(position: lines.Take(index).Sum(one => one.Length + 1) + at);
    }

    /// <summary>The place in the file for a position in <see cref="Draft"/>.</summary>
    public SourceSpan Locate(int position)
    {
        if (Draft.Values.GetValueOrDefault(position) is { } value)
            return value.Span;
        var offset = Math.Min(OffsetInSource(position), Source.Text.TrimEnd().Length - 1);
        return Source.Span.Narrow(Source.Text, offset, Source.Text.AsSpan(Math.Max(offset, 0)).IndexOfAny(" \n'\""));
    }

    private static Piece Typical(Piece piece) =>
        piece switch
        {
            // What `raw` makes of a sample is no code that a caller would give.
            CodePiece when InnerCodeChecks.IsVerbatim(piece) => new CodePiece(Samples.Easy),
            // Only a run knows this value, as with environ.NAME.
            TextPiece { Words: [] } unset => unset with { Words = [Samples.Easy] },
            _ => piece,
        };

    private static TemplateText TextOf(string path, SourceSpan span)
    {
        var text = ScriptFile.Read(path, span);
        return TemplateText.Literal(text, new SourceSpan(new SourceFile(path, text), 0, text.Length));
    }

    private (ShellCommand?, Diagnostic?) Compose(string? path)
    {
        try
        {
            var shell = Site.Shell;
            return (
                path is null
                    ? ShellCommand.Compose(Code, startup: null, shell, CallerInputs.None, appendsArguments: false)
                    : ScriptFile.Compose(path, Site.Text.Span, startup: null, shell, CallerInputs.None),
                null
            );
        }
        catch (SnabException e)
        {
            return (null, e.Diagnostics[0]);
        }
    }

    // Pieces of code have no place of their own, so each is looked up in the template after the one before.
    private int OffsetInSource(int position)
    {
        var at = 0;
        foreach (var piece in Code.Pieces)
        {
            var length = piece is TextPiece ? 1 : piece.Text.Length;
            var found = piece is TextPiece ? -1 : Source.Text.IndexOf(piece.Text, at, StringComparison.Ordinal);
            if (position < length)
                return found < 0 ? at : found + position;
            (position, at) = (position - length, found < 0 ? at : found + length);
        }
        return at;
    }
}
