namespace Snab.Core.Notation;

/// <summary>What each type accepts, and a parameter's limits on top of that.</summary>
internal static class ParameterTypes
{
    public static ParameterType Parse(string? name) =>
        (ParameterType)Math.Max(0, Array.IndexOf(Parameter.TypeNames, name));

    /// <summary>The typed value, or null when the text is not of that type. Durations and paths stay text.</summary>
    public static object? Convert(ParameterType type, string text) =>
        type switch
        {
            ParameterType.Bool => text.ToLowerInvariant() switch
            {
                "true" or "t" or "1" or "yes" or "y" or "on" => true,
                "false" or "f" or "0" or "no" or "n" or "off" => false,
                _ => null,
            },
            ParameterType.Count => Numbers.Whole(text) is >= 0 and var count ? count : null,
            ParameterType.Int => Numbers.Whole(text),
            ParameterType.Float => text == text.Trim() ? Numbers.Finite(text) : null,
            ParameterType.Duration => Duration.Parse(text) is null ? null : text,
            ParameterType.String => text,
            _ => text == "" ? null : text,
        };

    /// <summary>The items of a word such as <c>a,b</c>.</summary>
    public static string[] Split(string word, string separator) =>
        word.Split(separator, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Null for a type that has no order.</summary>
    public static IComparable? Magnitude(ParameterType type, string text) =>
        type switch
        {
            ParameterType.Duration => Duration.Parse(text),
            ParameterType.Count or ParameterType.Int or ParameterType.Float => Convert(type, text) as IComparable,
            _ => null,
        };

    /// <summary>What is allowed, when the text is not; else null. Whether a path exists is not asked.</summary>
    public static string? Objection(Parameter parameter, string text)
    {
        if (Convert(parameter.Type, text) is not { } value)
            return $"it must be {Wanted(parameter.Type)}";
        var isAChoice = parameter.Choices.Any(choice => value.Equals(Convert(parameter.Type, choice)));
        if (parameter.Choices.Count > 0 && !isAChoice)
            return $"{(parameter.IsSecret ? null : Suggestion.DidYouMean(text, parameter.Choices))} it must be one of {string.Join(", ", parameter.Choices)}".Trim();
        int Against(string? bound) =>
            bound is not null && Magnitude(parameter.Type, bound) is { } limit
                ? Magnitude(parameter.Type, text)!.CompareTo(limit)
                : 0;
        if (Against(parameter.Min) < 0 || Against(parameter.Max) > 0)
            return $"it must be {Bounds(parameter)}";
        return parameter.Pattern is { } pattern && !Matches(pattern, text) ? $"it must match {pattern}" : null;
    }

    public static string? Bounds(Parameter parameter) =>
        (parameter.Min, parameter.Max) switch
        {
            (null, null) => null,
            (var min, null) => $"at least {min}",
            (null, var max) => $"at most {max}",
            var (min, max) => $"from {min} to {max}",
        };

    private static bool Matches(string pattern, string text)
    {
        try
        {
            return GoRegex.TryCreate(pattern)?.IsMatch(text) ?? true;
        }
        catch (TimeoutException)
        {
            return false;
        }
    }

    private static string Wanted(ParameterType type) =>
        type switch
        {
            ParameterType.Bool => "true or false",
            ParameterType.Count => "a whole number, 0 or more",
            ParameterType.Int => "a whole number",
            ParameterType.Float => "a number",
            ParameterType.Duration => "a duration such as 300ms, 45s or 1h30m",
            _ => "a path",
        };
}
