namespace Snab.Core.Templates;

/// <summary>A stretch of rendered output: the author's code, or a value that has to stay text.</summary>
internal abstract record Piece
{
    public const string Mask = "*****";

    public bool IsSecret { get; init; }

    public abstract string Text { get; }
}

internal sealed record CodePiece(string Code) : Piece
{
    public override string Text => Code;
}

/// <summary>What one <c>{{ }}</c> printed: a word for a scalar, a word per item for a list, none when unset.</summary>
internal sealed record TextPiece(IReadOnlyList<string> Words, SourceSpan Span) : Piece
{
    /// <summary>What was printed, with its type.</summary>
    public object? Data { get; init; }

    public override string Text => string.Join(' ', Words);
}

/// <summary>A template's output, with the marks of everything that it printed.</summary>
internal sealed record Rendered(IReadOnlyList<Piece> Pieces, Marks Marks = Marks.None)
{
    public string Text => Pieces is [var only] ? only.Text : string.Concat(Pieces.Select(piece => piece.Text));

    /// <summary>Where the template stands.</summary>
    public SourceSpan Span { get; init; }

    public Value Value => new(Text, Marks);

    public string MaskedText => string.Concat(Pieces.Select(piece => piece.IsSecret ? Piece.Mask : piece.Text));
}
