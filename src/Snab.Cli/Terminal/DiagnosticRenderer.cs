using Snab.Core.Loading.Remote;

namespace Snab.Cli.Terminal;

/// <summary>The one way in which errors and warnings are shown.</summary>
internal static class DiagnosticRenderer
{
    private const int MaxShown = 100;
    private const int MaxLineLength = 160;

    /// <param name="isTerse">Leave out the word "error" where there is no place, as go-task does.</param>
    public static void Print(IReadOnlyList<Diagnostic> diagnostics, string program, bool isTerse = false)
    {
        if (diagnostics.Count == 0)
            return;
        var style = Style.For(Streams.Error);
        var shown = diagnostics.Take(MaxShown).Select(diagnostic => Render(diagnostic, program, style, isTerse));
        var rest = diagnostics.Count > MaxShown ? $"{program}: and {diagnostics.Count - MaxShown} more\n" : "";
        Streams.Error.TryWrite(string.Concat(shown) + rest);
    }

    public static string Render(Diagnostic diagnostic, string program, Style style, bool isTerse = false)
    {
        var severity = diagnostic.IsWarning ? style.Yellow("warning:") : style.Red("error:");
        var message = Printable(RemoteAddress.MaskLogins(diagnostic.Message));
        var hint = diagnostic.Hint is { } advice
            ? $"  {style.Cyan("hint:")} {Printable(RemoteAddress.MaskLogins(advice))}\n"
            : "";
        if (diagnostic.Span.File is not { } file)
            return isTerse
                ? $"{style.Red($"{program}: {message}")}\n{hint}"
                : $"{program}: {severity} {message}\n{hint}";
        var (line, column) = file.Locate(diagnostic.Span.Start);
        var place = style.Bold($"{ShortPath(file.Path)}:{line}:{column}:");
        var text = RemoteAddress.MaskIn(file.LineAt(diagnostic.Span.Start));
        var excerpt = Excerpt(text, line, column, diagnostic.Span.Length, style);
        return $"{place} {severity} {message}\n{excerpt}{hint}";
    }

    /// <summary>Relative to the working folder when it is inside it.</summary>
    public static string ShortPath(string path) =>
        Unless.Faulty(() => Folders.Current) is { } current && Folders.Contains(current, path)
            ? Path.GetRelativePath(current, path)
            : path;

    /// <summary>Text from a file or a caller must not steer the terminal.</summary>
    public static string Printable(string text) =>
        text.Any(IsControl) ? string.Concat(text.Select(c => IsControl(c) ? '\uFFFD' : c)) : text;

    private static bool IsControl(char c) => char.IsControl(c) && c is not ('\n' or '\t');

    private static string Excerpt(string line, int number, int column, int length, Style style)
    {
        var start = line.Length > MaxLineLength ? Math.Max(0, column - (MaxLineLength / 2)) : 0;
        var shown = line.Substring(start, Math.Min(MaxLineLength, line.Length - start));
        var before = shown[..Math.Min(column - 1 - start, shown.Length)];
        var gutter = new string(' ', $"{number}".Length + 2);
        var indent = string.Join('\t', before.Split('\t').Select(part => Cells.Pad("", Cells.Of(Printable(part)))));
        var marked = shown.Substring(before.Length, Math.Clamp(length, 0, shown.Length - before.Length));
        var carets = new string('^', Math.Max(1, Cells.Of(Printable(marked))));
        return $"{style.Dim($"  {number} |")} {Printable(shown)}\n{style.Dim($"{gutter} |")} {indent}{style.Red(carets)}\n";
    }
}
