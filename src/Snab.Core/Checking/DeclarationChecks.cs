using Snab.Core.Notation;

namespace Snab.Core.Checking;

/// <summary>Checks what the schema cannot: names that clash, and flags and args that contradict themselves.</summary>
internal static class DeclarationChecks
{
    public static List<Diagnostic> Run(Bundle bundle)
    {
        List<Diagnostic> faults = [];
        CheckParameters(bundle.Flags, [], faults);
        foreach (var task in bundle.Tasks.All.Where(task => task.Flags.Count + task.Args.Count > 0))
        {
            CheckParameters(
                [.. task.Flags, .. task.Args],
                [.. bundle.Tasks.InheritedFlags(task), .. bundle.Flags],
                faults
            );
            CheckArgumentOrder(task, faults);
        }
        if (bundle.Format == FileFormat.Snabfile)
            CheckCommandNames(bundle.Tasks, faults);
        if (
            bundle.DefaultTask is { } name
            && !bundle.Tasks.All.Any(task => task.Name == name.Text || task.Aliases.Contains(name.Text))
        )
            faults.Add(
                new(
                    $"the default task '{name.Text}' does not exist",
                    name.Span,
                    Suggestion.DidYouMean(name.Text, bundle.Tasks.PublicNames) ?? "name one of the tasks"
                )
            );
        return faults;
    }

    private static void CheckCommandNames(TaskTable tasks, List<Diagnostic> faults)
    {
        Dictionary<string, TaskDefinition> owners = new(tasks.All.Count);
        foreach (var task in tasks.All)
        {
            foreach (var word in task.AliasWords.Prepend(task.Word))
            {
                var name = task.Parent is null ? word : $"{task.Parent}:{word}";
                if (word is "" or ['-', ..])
                    faults.Add(
                        new($"'{word}' cannot name a command", task.Span, "start the name with a letter or a digit")
                    );
                else if (!owners.TryAdd(name, task) && !ReferenceEquals(owners[name], task))
                    faults.Add(
                        new(
                            $"the name '{word}' of '{task.Name}' is already taken by '{owners[name].Name}'",
                            task.Span,
                            "rename one, or remove the alias"
                        )
                    );
            }
        }
    }

    private static void CheckArgumentOrder(TaskDefinition task, List<Diagnostic> faults)
    {
        for (var i = 1; i < task.Args.Count; i++)
        {
            var (before, arg) = (task.Args[i - 1], task.Args[i]);
            if (before.IsMultiple)
                faults.Add(
                    new(
                        $"only the last arg can be multiple, and {before.Display} is not last",
                        before.Span,
                        "move it to the end"
                    )
                );
            else if (arg.IsRequired && !before.IsRequired)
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

    private static void CheckParameters(
        IReadOnlyList<Parameter> own,
        List<Parameter> inherited,
        List<Diagnostic> faults
    )
    {
        List<Parameter> seen = [.. inherited];
        var flagNames = inherited.Concat(own).Where(parameter => parameter.IsFlag).Select(flag => flag.Name).ToList();
        foreach (var parameter in own)
        {
            void Report(string message, string mend) => faults.Add(new(message, parameter.Span, mend));

            if (seen.Find(other => other.TemplateName == parameter.TemplateName) is { } twin)
                Report(
                    $"{parameter.Display} clashes with {twin.Display} on line {LineOf(twin)}",
                    "rename or remove one of the two"
                );
            else if (parameter.Shorthand is { } letter && seen.Find(other => other.Shorthand == letter) is { } sharer)
                Report(
                    $"the shorthand -{letter} of {parameter.Display} is already taken by {sharer.Display} on line {LineOf(sharer)}",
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
            else if (Contradiction(parameter) is var (message, mend))
                Report(message, mend);
            seen.Add(parameter);
        }
    }

    private static (string Message, string Mend)? Contradiction(Parameter p)
    {
        if (p.Name is "" or ['-', ..] || !p.Name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.'))
            return ($"'{p.Name}' cannot name a flag or an arg", "use letters, digits, - and _, without leading dashes");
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

    private static int LineOf(Parameter parameter) => parameter.Span.File?.Locate(parameter.Span.Start).Line ?? 0;
}
