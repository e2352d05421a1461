namespace Snab.Core.Templates;

/// <summary>How a name written in a Snabfile's template finds a declared one.</summary>
internal static class TemplateNames
{
    /// <summary>With no exact match, case is ignored and <c>-</c> is <c>_</c>.</summary>
    public static string? Resolve(string written, IEnumerable<string> declared)
    {
        var plain = written.Replace('-', '_');
        return declared.FirstOrDefault(name =>
            name.Replace('-', '_').Equals(plain, StringComparison.OrdinalIgnoreCase)
        );
    }

    /// <summary>The names that the template needs, as the scope spells them.</summary>
    public static IEnumerable<string> UsedBy(TemplateText template, ITemplateScope scope)
    {
        foreach (var use in Template.NamesIn(template))
        {
            var isLoose = use.IsLoose && template.Rules == TemplateRules.Strict && !scope.Names.Contains(use.Name);
            yield return isLoose ? Resolve(use.Name, scope.Names) ?? use.Name : use.Name;
        }
    }

    /// <summary>The names as the templates write them. Null when a template does not parse, or may use any name.</summary>
    public static HashSet<string>? AllIn(IEnumerable<TemplateText> templates)
    {
        var all = templates.ToList();
        return Unless.Faulty(() =>
            all.Exists(Template.UsesWholeScope)
                ? null
                : all.SelectMany(Template.NamesIn).Select(use => use.Name).ToHashSet()
        );
    }

    /// <summary>The members of a map that the template names. Null when it uses the map as a whole.</summary>
    public static List<string>? MembersOf(string map, TemplateText template)
    {
        var members = Template
            .NamesIn(template)
            .Where(use => use.Name.Equals(map, StringComparison.OrdinalIgnoreCase))
            .Select(use => use.Member)
            .ToList();
        return members.Contains(null) ? null : [.. members.OfType<string>()];
    }

    public static Diagnostic Unknown(NameUse use, IEnumerable<string> declared)
    {
        var names = declared.ToList();
        var hyphenated = names.Find(name => name.StartsWith(use.Name + "_", StringComparison.Ordinal));
        var hint = HintForDash(use.Name, names)
            ?? Suggestion.DidYouMean(use.Name, names)
            ?? (hyphenated is null ? null : $"did you mean '{hyphenated}'?")
            ?? (IsPipedInto(use) ? Suggestion.DidYouMean(use.Name, Functions.FunctionLibrary.Names) : null)
            ?? (
                use.Name is [>= 'A' and <= 'Z', >= 'a' and <= 'z', ..] or "ID"
                    ? "if this {{ }} is meant for another program, such as docker, set 'template: false' on the cmd"
                    : $"declare it under flags, args or vars; an environment variable is environ.{use.Name}"
            );
        return new Diagnostic($"unknown name '{use.Name}' in a template", use.Span, hint);
    }

    // To a template a dash is a minus, so the name as it is declared would be no mend.
    private static string? HintForDash(string written, List<string> names)
    {
        var dashed = names.FindAll(name => name.Contains('-'));
        var meant = dashed.Find(name => name.Split('-').Contains(written)) ?? Suggestion.Closest(written, dashed);
        return meant?.Replace('-', '_') is { } plain && !names.Contains(plain)
            ? $"for '{meant}' write {{{{ .{plain} }}}}, or rename it {plain}"
            : null;
    }

    private static bool IsPipedInto(NameUse use) =>
        use.Span.File?.Text.AsSpan(0, use.Span.Start).TrimEnd().EndsWith('|') == true;
}
