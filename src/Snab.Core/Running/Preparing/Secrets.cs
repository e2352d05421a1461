using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Preparing;

/// <summary>The secrets that a run has met, to know them again after a trip through the environment or a cmd's output.</summary>
internal sealed class Secrets
{
    // Shorter text turns up in other values by chance.
    public const int MinLength = 4;

    private readonly List<string> _known = [];
    private readonly List<string> _short = [];

    public List<string> Known()
    {
        lock (_known)
            return [.. _known];
    }

    public void Note(Value value)
    {
        if (value.Marks.HasFlag(Marks.Secret))
            Note(GoFormat.Words(value.Data));
    }

    /// <summary>The same output, in which each value that holds a known secret is one.</summary>
    public Rendered Marked(Rendered rendered)
    {
        foreach (var piece in rendered.Pieces)
        {
            if (piece is TextPiece { IsSecret: true } secret)
                Note(secret.Words);
        }
        lock (_known)
        {
            Piece Mark(Piece piece) =>
                piece is TextPiece && _known.Exists(piece.Text.Contains) ? piece with { IsSecret = true } : piece;
            return _known.Count == 0 ? rendered : rendered with { Pieces = [.. rendered.Pieces.Select(Mark)] };
        }
    }

    /// <summary>Every secret so far, however short.</summary>
    public List<string> All()
    {
        lock (_known)
            return [.. _known, .. _short];
    }

    public string Masked(string text)
    {
        lock (_known)
            return _known.Aggregate(text, (masked, secret) => masked.Replace(secret, Piece.Mask));
    }

    /// <summary>Notes the secret variables that a task has used, also those that only went into another variable.</summary>
    public void NoteVariables(TaskRun run)
    {
        foreach (var variable in SecretVariablesOf(run.Task))
            Note(run.Scope.FindIfKnown(variable.Name) ?? default);
    }

    /// <summary>Notes the unused secret variables too, since a cmd may get at the same text by itself.</summary>
    public void WorkOutVariables(TaskRun run)
    {
        // A variable that fails has no value to give away.
        foreach (var variable in SecretVariablesOf(run.Task))
            Note(Unless.Faulty(() => run.Scope.Find(variable.Name)) ?? default);
    }

    public static IEnumerable<Variable> SecretVariablesOf(TaskDefinition task) =>
        task.AllVariables.Where(variable => variable.IsSecret);

    private void Note(IReadOnlyList<string> words)
    {
        lock (_known)
        {
            _known.AddRange(words.Where(word => word.Length >= MinLength && !_known.Contains(word)).ToList());
            _short.AddRange(words.Where(word => word.Length is > 0 and < MinLength && !_short.Contains(word)).ToList());
        }
    }
}
