using Snab.Core.Diagnostics;

namespace Snab.Core.Templates;

/// <summary>A stretch of rendered output: the author's code, or a value that has to stay text.</summary>
internal abstract record Piece
{
    /// <summary>Shown as <c>*****</c> in echo lines, dry runs and logs.</summary>
    public bool IsSecret { get; init; }
}

internal sealed record CodePiece(string Code) : Piece;

/// <summary>What one <c>{{ }}</c> printed: a word for a scalar, a word per item for a list, none when unset.</summary>
internal sealed record TextPiece(IReadOnlyList<string> Words, SourceSpan Span) : Piece;
