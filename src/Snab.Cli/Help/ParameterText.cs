using Snab.Core.Templates;

namespace Snab.Cli.Help;

/// <summary>How help, docs and questions describe a flag or an arg.</summary>
internal static class ParameterText
{
    public static string Term(Parameter flag)
    {
        var shorthand = flag.Shorthand is { } letter ? $"-{letter}, " : "    ";
        var dashes = BoolDefault(flag) == true ? "--[no-]" : "--";
        var name = string.Join(", ", flag.Aliases.Prepend(flag.Name).Select(word => dashes + word));
        return flag.TakesValue ? $"{shorthand}{name} {flag.ValueName ?? flag.TypeName}" : shorthand + name;
    }

    private static bool? BoolDefault(Parameter p) =>
        p.Type == ParameterType.Bool && p.Default is [var word, ..]
            ? ParameterTypes.Convert(p.Type, word) as bool?
            : null;

    /// <summary>Its usage text, then its limits and default in brackets.</summary>
    public static string Explain(Parameter p, IEnumerable<Alternatives>? alternatives = null)
    {
        var isRepeatable = p.IsMultiple || (p.Type == ParameterType.Count && p.Name != Settings.Verbose.Parameter.Name);
        var showsDefault = p.Default?.Any(value => value != "") == true && BoolDefault(p) != false;
        var defaults = p.IsSecret ? Piece.Mask : string.Join(", ", p.Default ?? []);
        var sets = (alternatives ?? []).Where(set => p.IsFlag && set.Names.Contains(p.Name));
        string?[] notes =
        [
            p.Type != ParameterType.String && (!p.IsFlag || p.ValueName is not null) ? p.TypeName : null,
            p.IsRequired && !p.HasDefault ? "required" : null,
            .. sets.Select(set => $"give at least one of --{string.Join(", --", set.Names)}"),
            p.IsFlag && isRepeatable ? "repeatable" : null,
            p.Separator is { } separator ? $"separated by '{separator}'" : null,
            p.ChoicesScript is { } choices ? $"one of: {OutputOf(choices)}" : null,
            p.Choices.Count > 0 ? $"one of: {string.Join(", ", p.Choices)}" : null,
            ParameterTypes.Bounds(p),
            p.Pattern is { } pattern ? $"matches {pattern}" : null,
            showsDefault ? $"default: {defaults}" : null,
            p.DefaultScript is { } script ? $"default: {(p.IsSecret ? Piece.Mask : OutputOf(script))}" : null,
            p.Env is { } env ? $"env: {env}" : null,
            p.Conflicts.Count > 0 ? $"not with --{string.Join(", --", p.Conflicts)}" : null,
            p.Needs.Count > 0 ? $"needs --{string.Join(", --", p.Needs)}" : null,
            p.Deprecation is { } advice ? Deprecated(advice) : null,
        ];
        var details = string.Join("; ", notes.OfType<string>());
        return $"{p.Usage?.Trim()} {(details == "" ? "" : $"({details})")}".Trim();
    }

    // Help runs nothing, so it shows the command, if that is short enough to tell the reader something.
    private static string OutputOf(TemplateText script)
    {
        const int MaxLength = 40;
        var command = script.Text.Trim();
        return command.Length > MaxLength || command.Contains('\n') ? "what a command prints" : $"$({command})";
    }

    public static string Deprecated(string advice) => advice == "" ? "deprecated" : $"deprecated: {advice}";
}
