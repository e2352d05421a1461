namespace Snab.Core.Notation;

/// <summary>Checks what a service's <c>ready</c> says: when the file is read, or for a template when it is rendered.</summary>
internal static class ReadyValues
{
    public static Diagnostic? Objection(ReadyKind kind, string text, SourceSpan span) =>
        kind switch
        {
            ReadyKind.Port when !ushort.TryParse(text, out var port) || port == 0 => new(
                $"'{text}' is not a port",
                span,
                "give a number from 1 to 65535"
            ),
            ReadyKind.Http
                when !Uri.TryCreate(text, UriKind.Absolute, out var address)
                    || address.Scheme is not ("http" or "https") => new(
                $"'{text}' is not an HTTP address",
                span,
                "write it like http://localhost:8080/health"
            ),
            ReadyKind.Log when GoRegex.TryCreate(text) is null => new(
                $"'{text}' is not a regular expression",
                span,
                "put a backslash before brackets that are meant as text"
            ),
            _ => null,
        };
}
