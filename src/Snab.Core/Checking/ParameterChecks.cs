using Snab.Core.Notation;

namespace Snab.Core.Checking;

/// <summary>Finds flags and args that clash or contradict themselves.</summary>
internal static class ParameterChecks
{
    public static void CheckArgumentOrder(TaskDefinition task, List<Diagnostic> faults)
    {
        static bool IsOptional(Parameter arg) => !arg.IsRequired && !arg.IsMultiple;
        for (var i = 1; i < task.Args.Count; i++)
        {
            var arg = task.Args[i];
            var list = task.Args.Take(i).FirstOrDefault(earlier => earlier.IsMultiple);
            // The args after a list take the last words, so it must be known how many those are.
            if (list is not null && (arg.IsMultiple || !arg.IsRequired || arg.HasDefault))
                faults.Add(
                    new(
                        $"only single, required args can follow the multiple {list.Display}, and {arg.Display} is not one",
                        arg.Span,
                        "make it a flag, or a required arg without a default"
                    )
                );
            else if (arg.IsRequired && task.Args.Take(i).LastOrDefault(IsOptional) is { } before)
                faults.Add(
                    new(
                        $"the required arg {arg.Display} follows the optional {before.Display}",
                        arg.Span,
                        "put required args first"
                    )
                );
        }
        if (task.ExtraWords == ExtraWords.PassedThrough && task.Args is [var first, ..])
            faults.Add(
                new(
                    "with 'passthrough' no word is parsed, so there can be no args",
                    first.Span,
                    "use \"$@\" or {{ args }} instead"
                )
            );
    }

    public static void Check(IReadOnlyList<Parameter> own, List<Parameter> inherited, List<Diagnostic> faults)
    {
        List<Parameter> seen = [.. inherited];
        var flagNames = inherited.Concat(own).Where(parameter => parameter.IsFlag).Select(flag => flag.Name).ToList();
        foreach (var parameter in own)
        {
            void Report(string message, string hint) => faults.Add(new(message, parameter.Span, hint));

            if (seen.Find(other => other.TemplateName == parameter.TemplateName) is { } twin)
                Report(
                    $"{parameter.Display} clashes with {twin.Display} on {PlaceOf(twin, parameter)}",
                    "rename or remove one of the two"
                );
            else if (seen.Find(other => SharedName(parameter, other) is not null) is { } namesake)
                Report(
                    $"the name --{SharedName(parameter, namesake)} of {parameter.Display} is already taken by {namesake.Display} on {PlaceOf(namesake, parameter)}",
                    "rename one, or remove the alias"
                );
            else if (parameter.Shorthand is { } letter && seen.Find(other => other.Shorthand == letter) is { } sharer)
                Report(
                    $"the shorthand -{letter} of {parameter.Display} is already taken by {sharer.Display} on {PlaceOf(sharer, parameter)}",
                    "choose another letter"
                );
            else if (
                parameter.Conflicts.Concat(parameter.Needs).FirstOrDefault(name => !flagNames.Contains(name)) is
                { } unknown
            )
                Report(
                    $"{parameter.Display} refers to --{unknown}, which is not a flag here",
                    Suggestion.DidYouMean(unknown, flagNames) ?? "declare that flag"
                );
            else if (Contradiction(parameter) is var (message, hint))
                Report(message, hint);
            seen.Add(parameter);
        }
    }

    private static string? SharedName(Parameter one, Parameter other) =>
        one.IsFlag && other.IsFlag && one.Aliases.Count + other.Aliases.Count > 0
            ? one.Aliases.Append(one.Name).Intersect(other.Aliases.Append(other.Name)).FirstOrDefault()
            : null;

    private static bool IsName(string name) =>
        name is [not '-', ..] && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.');

    private static (string Message, string Hint)? Contradiction(Parameter p)
    {
        if (p.Aliases.Prepend(p.Name).FirstOrDefault(name => !IsName(name)) is { } unfit)
            return ($"'{unfit}' cannot name a flag or an arg", "use letters, digits, - and _, without leading dashes");
        if (p.Aliases.Prepend(p.Name).Distinct().Count() <= p.Aliases.Count)
            return ($"{p.Display} has one of its names twice", "remove that alias");
        if (p.Separator == "")
            return ($"the 'split' of {p.Display} is empty", "write it like split: ','");
        if (p.Separator is not null && !(p.IsMultiple && p.TakesValue))
            return ($"{p.Display} does not take several values, so there is nothing to split", "remove 'split'");
        if (!p.TakesValue && p.IsFlag && p.IsMultiple)
            return (
                $"{p.Display} takes no value, so it cannot be multiple",
                "use 'type: count' to count how often it is given"
            );
        if (!p.IsFlag && p.Type == ParameterType.Count)
            return ($"only a flag can be counted, and {p.Display} is an arg", "use 'type: int'");
        if (p.Pattern is { } pattern && GoRegex.TryCreate(pattern) is null)
            return ($"the pattern of {p.Display} is not a regular expression", "check its brackets and backslashes");
        var odd = Array.Find([p.Min, p.Max], bound =>
            bound is not null && ParameterTypes.Magnitude(p.Type, bound) is null
        );
        if (odd is not null)
            return (
                $"'{odd}' cannot bound {p.Display}, whose type is {p.TypeName}",
                "min and max need the type int, count, float or duration, and a value of that type"
            );
        if (
            p is { Min: { } min, Max: { } max }
            && ParameterTypes.Magnitude(p.Type, min)!.CompareTo(ParameterTypes.Magnitude(p.Type, max)) > 0
        )
            return ($"the min of {p.Display} is greater than its max", "swap them");
        if (p is { IsMultiple: false, Default.Count: not 1 })
            return ($"the default of {p.Display} is a list", "add 'multiple: true', or give one value");
        foreach (var text in (p.Default ?? []).Concat(p.Choices))
        {
            if (ParameterTypes.Objection(p, text) is { } objection)
                return (
                    $"{p.Display} would refuse its own {(p.Choices.Contains(text) ? "choice" : "default")} '{(p.IsSecret ? "*****" : text)}'",
                    objection
                );
        }
        return null;
    }

    private static string PlaceOf(Parameter other, Parameter faulty)
    {
        var file = other.Span.File;
        var line = $"line {file?.Locate(other.Span.Start).Line}";
        return file is null || file.Path == faulty.Span.File?.Path ? line : $"{line} of {file.Path}";
    }
}
