using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <param name="Chosen">Null for the caller's folder, which is looked for only when needed.</param>
/// <param name="Marks">The marks of the values that chose the folder.</param>
internal sealed record TaskFolder(string? Chosen, Marks Marks = Marks.None)
{
    public string Path => Chosen ?? Folders.Current;

    public static TaskFolder DefaultOf(TaskDefinition task) => new(task.Origin.DefaultFolder);
}

/// <summary>Renders the paths and globs of one task.</summary>
internal sealed record TaskPaths(Scope Scope, TaskFolder Folder, TaskEnvironment Environment)
{
    public TaskFolder FolderOf(TaskDefinition task)
    {
        if (task.EffectiveDir is not { } dir)
            return TaskFolder.DefaultOf(task);
        var (path, marks) = Render(dir.Path);
        return new TaskFolder(path == "" ? task.Origin.DefaultFolder : Folders.Resolve(path, dir.Folder), marks);
    }

    /// <summary>Expands <c>~</c> and <c>$NAME</c> too, but no <c>$NAME</c> in a caller's text.</summary>
    /// <param name="spell">Rewrites each piece, and is told whether that is a value.</param>
    /// <param name="keepsUnset">A <c>$NAME</c> that is not set stays, as part of a file's name.</param>
    public (string Path, Marks Marks) Render(
        TemplateText text,
        Func<string, bool, string>? spell = null,
        bool keepsUnset = false
    )
    {
        var rendered = Template.Render(text, Scope);
        var marks = rendered.Marks;
        string? Variable(string name)
        {
            if (Environment.CallerValues.ContainsKey(name))
                marks |= Marks.CallerText;
            return Environment.Find(name) ?? (keepsUnset ? $"${name}" : null);
        }

        string Spell(Piece piece)
        {
            var expands = piece is CodePiece && text.Rules != TemplateRules.None;
            string[] parts = spell is null ? [piece.Text] : piece.Text.Split(@"\$");
            var expanded = expands
                ? string.Join(@"\$", parts.Select(part => ShellWords.ExpandVariables(part, Variable)))
                : piece.Text;
            return spell?.Invoke(expanded, piece is TextPiece) ?? expanded;
        }

        var path = string.Concat(rendered.Pieces.Select(Spell));
        var home = Folders.Home is { } folder ? spell?.Invoke(folder, true) : null;
        return (Folders.ExpandHome(path, home), marks);
    }
}
