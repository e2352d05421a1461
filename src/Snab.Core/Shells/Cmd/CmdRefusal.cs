using Snab.Core.Templates;

namespace Snab.Core.Shells.Cmd;

internal static class CmdRefusal
{
    private const int MaxShownLength = 200;

    /// <summary>It shows the value, since the cause may be one that nobody typed, such as the project's folder.</summary>
    public static SnabException Of(TextPiece value, string reason, string hint)
    {
        var isShown = !value.IsSecret && value.Text.Length <= MaxShownLength && !value.Text.Any(char.IsControl);
        return Of(isShown ? $"'{value.Text}'" : "a value", value.Span, reason, hint);
    }

    public static SnabException Of(string subject, SourceSpan span, string reason, string hint) =>
        new(
            FailureKind.InvalidTemplate,
            $"{subject} cannot be kept as text in cmd: {reason}",
            span,
            $"{hint}, or set 'shell' to powershell or pwsh"
        );
}
