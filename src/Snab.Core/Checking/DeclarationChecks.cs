namespace Snab.Core.Checking;

/// <summary>Checks what the schema cannot: names that clash or name nothing.</summary>
internal static class DeclarationChecks
{
    public static List<Diagnostic> Run(Bundle bundle)
    {
        List<Diagnostic> faults = [];
        ParameterChecks.Check(bundle.Flags, [], faults);
        foreach (var task in bundle.AllTasks.Where(task => task.Flags.Count + task.Args.Count > 0))
        {
            ParameterChecks.Check(
                [.. task.Flags, .. task.Args],
                [.. bundle.Tasks.InheritedFlags(task), .. bundle.Flags],
                faults
            );
            ParameterChecks.CheckArgumentOrder(task, faults);
        }
        foreach (var task in bundle.AllTasks)
        {
            CheckDefault(task, bundle.Tasks, faults);
            CheckAlternatives(task, bundle, faults);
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

    private static void CheckDefault(TaskDefinition task, TaskTable tasks, List<Diagnostic> faults)
    {
        if (task is not { IsGroup: true, DefaultTask: { } name } || tasks.DefaultOf(task) is not null)
            return;
        var words = tasks.Under(task.Name).Select(entry => entry.Word);
        faults.Add(
            new(
                $"the default command '{name.Text}' is not under '{task.Name}'",
                name.Span,
                Suggestion.DidYouMean(name.Text, words) ?? "name one of the group's tasks"
            )
        );
    }

    // Those of a group or a file are checked for each command that they hold for.
    private static void CheckAlternatives(TaskDefinition task, Bundle bundle, List<Diagnostic> faults)
    {
        if (task.Needs.OneOf.Count == 0 || task.IsGroup)
            return;
        var known = bundle.ParametersOf(task).ConvertAll(parameter => parameter.Name);
        foreach (var (names, span) in task.Needs.OneOf)
        {
            if (names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
                faults.Add(
                    new(
                        $"'one_of' names --{unknown}, which is not a flag of '{task.Name}'",
                        span,
                        Suggestion.DidYouMean(unknown, known) ?? "declare that flag; a group's must be 'persistent'"
                    )
                );
        }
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
}
