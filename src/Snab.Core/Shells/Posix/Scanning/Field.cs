using System.Runtime.CompilerServices;
using Snab.Core.Notation;

namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>One argument that a word gives, with the values in place.</summary>
/// <param name="Text">It holds <see cref="Word.Unknown"/> wherever only the run will tell.</param>
internal sealed record Field(string Text, Word Word)
{
    public bool IsKnown => !Text.Contains(Word.Unknown);

    public bool IsName => Text != "" && ShellNames.NameLength(Text) == Text.Length;

    /// <summary>Nothing at all is known of it, so it may be an option as well as an operand.</summary>
    public bool IsAnything => Text != "" && !Text.AsSpan().ContainsAnyExcept(Word.Unknown);

    /// <summary>The command that it is judged for may not be the one that runs, so only a clear danger counts.</summary>
    public bool IsGuess { get; init; }

    public bool IsJudged => Judged.Value;

    // Shared with the parts that are cut from it.
    private StrongBox<bool> Judged { get; init; } = new();

    public Field Unjudged() => this with { Judged = new() };

    public void UseAs(Use use)
    {
        Judged.Value = true;
        Word.UseAs(IsGuess && use > Use.ExpandedLater ? Weakened(use) : use);
    }

    public void AssignTo(string variable, ScannedScript script)
    {
        UseAs(Use.Text);
        script.Assign(variable, Word);
    }

    private static Use Weakened(Use use) => use is Use.Name or Use.Number ? Use.EvaluatedLater : Use.ExpandedLater;
}
