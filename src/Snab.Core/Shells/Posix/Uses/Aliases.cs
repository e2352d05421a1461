using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary>The aliases that a script defines.</summary>
internal sealed class Aliases
{
    private readonly List<(string Name, List<Field>? Command)> _all = [];

    public Aliases(ScannedScript script)
    {
        foreach (var command in script.Commands)
        {
            var words = command.Words.SkipWhile(word => word.Text is "builtin" or "command").ToList();
            if (words is [var name, .. var arguments] && name.Outline.Equals("alias"))
                Define([.. arguments.SelectMany(word => word.Fields())], script);
        }
    }

    public bool IsEmpty => _all.Count == 0;

    /// <summary>For each definition of the name, the command that the words after it join; null when they join none.</summary>
    public IEnumerable<List<Field>?> Of(string name) =>
        _all.Where(alias => alias.Name == name).Select(alias => alias.Command);

    private void Define(List<Field> arguments, ScannedScript script)
    {
        var options = new BuiltinOptions(arguments);
        foreach (var definition in options.Operands)
        {
            var parts = definition.Text.Split('=', 2);
            var body = ScannedScript.Of(definition with { Text = parts.ElementAtOrDefault(1) ?? "" }, script.Shell);
            // Such an alias can change how any later text is read.
            var hasOrdinaryName = !parts[0].Contains(Word.Unknown) && !ShellNames.IsKeyword(parts[0]);
            if (options.HasAny("gs") || !hasOrdinaryName || body.LostAt is not null)
                script.LostAt ??= definition.Word.Start;
            else if (parts.Length == 2)
                _all.Add((parts[0], LastCommand(body)));
        }
    }

    private static List<Field>? LastCommand(ScannedScript body) =>
        body.ArgumentsAt >= body.Cursor.End ? [.. body.Commands[^1].Words.SelectMany(word => word.Fields())] : null;
}
