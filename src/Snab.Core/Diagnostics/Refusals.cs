namespace Snab.Core.Diagnostics;

/// <summary>snab cannot, or will not, do the work.</summary>
internal sealed class Refusal(string message, string? hint = null)
    : SnabException(FailureKind.Other, message, hint: hint);

/// <summary>The caller's words are at fault.</summary>
internal sealed class Misuse(string message, string? hint = null)
    : SnabException(FailureKind.Usage, message, hint: hint);
