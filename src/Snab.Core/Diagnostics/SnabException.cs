namespace Snab.Core.Diagnostics;

/// <summary>A failure that the user can act on. It is printed as its diagnostics, never as a stack trace.</summary>
internal class SnabException(FailureKind kind, IReadOnlyList<Diagnostic> diagnostics)
    : Exception(diagnostics[0].Message)
{
    public SnabException(FailureKind kind, string message, SourceSpan span = default, string? hint = null)
        : this(kind, [new Diagnostic(message, span, hint)]) { }

    public FailureKind Kind { get; } = kind;

    public IReadOnlyList<Diagnostic> Diagnostics { get; } = diagnostics;

    /// <summary>The status of the cmd or signal behind the failure.</summary>
    public int? ExitCode { get; init; }
}
