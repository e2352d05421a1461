using System.Text;
using Snab.Core.Diagnostics;
using Snab.Core.Storage;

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
        var text = string.Concat(
            diagnostics.Take(MaxShown).Select(diagnostic => Render(diagnostic, program, style, isTerse))
        );
        Streams.Error.TryWrite(
            diagnostics.Count > MaxShown ? $"{text}{program}: and {diagnostics.Count - MaxShown} more\n" : text
        );
    }

    public static string Render(Diagnostic diagnostic, string program, Style style, bool isTerse = false)
    {
        var severity = diagnostic.IsWarning ? style.Yellow("warning:") : style.Red("error:");
        var text = new StringBuilder();
        if (diagnostic.Span.File is { } file)
        {
            var (line, column) = file.Locate(diagnostic.Span.Start);
            text.Append(style.Bold($"{ShortPath(file.Path)}:{line}:{column}:"))
                .Append(' ')
                .Append(severity)
                .Append(' ')
                .Append(Printable(diagnostic.Message))
                .Append('\n');
            AppendExcerpt(text, file.LineAt(diagnostic.Span.Start), line, column, diagnostic.Span.Length, style);
        }
        else
            text.Append(
                    isTerse
                        ? style.Red($"{program}: {Printable(diagnostic.Message)}")
                        : $"{program}: {severity} {Printable(diagnostic.Message)}"
                )
                .Append('\n');
        if (diagnostic.Mend is { } mend)
            text.Append("  ").Append(style.Cyan("hint:")).Append(' ').Append(Printable(mend)).Append('\n');
        return text.ToString();
    }

    /// <summary>Relative to the working folder when it is inside it.</summary>
    public static string ShortPath(string path)
    {
        try
        {
            return Folders.Contains(Folders.Current, path) ? Path.GetRelativePath(Folders.Current, path) : path;
        }
        catch (SnabException)
        {
            return path;
        }
    }

    /// <summary>Text from a file or a caller must not steer the terminal.</summary>
    public static string Printable(string text) =>
        text.Any(IsControl) ? string.Concat(text.Select(c => IsControl(c) ? '\uFFFD' : c)) : text;

    private static bool IsControl(char c) => char.IsControl(c) && c is not ('\n' or '\t');

    private static void AppendExcerpt(StringBuilder text, string line, int number, int column, int length, Style style)
    {
        var start = line.Length > MaxLineLength ? Math.Max(0, column - (MaxLineLength / 2)) : 0;
        var shown = line.Substring(start, Math.Min(MaxLineLength, line.Length - start));
        var before = shown[..Math.Min(column - 1 - start, shown.Length)];
        var gutter = new string(' ', $"{number}".Length + 2);
        text.Append(style.Dim($"  {number} |")).Append(' ').Append(Printable(shown)).Append('\n');
        text.Append(style.Dim($"{gutter} |"))
            .Append(' ')
            .Append(string.Concat(before.Select(c => c == '\t' ? c : ' ')));
        text.Append(style.Red(new string('^', Math.Max(1, Math.Min(length, shown.Length - before.Length)))))
            .Append('\n');
    }
}
