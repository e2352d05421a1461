using Snab.Core.Templates;

namespace Snab.Core.Running.Binding;

/// <summary>What flags ask of one another: <c>conflicts</c>, <c>needs</c> and <c>requires.one_of</c>.</summary>
internal static class Relations
{
    public static List<Diagnostic> Faults(List<BoundValue> bound, IReadOnlyList<Alternatives> oneOf)
    {
        BoundValue? Named(string name) => bound.Find(other => other.Parameter.Name == name);

        List<Diagnostic> faults = [];
        foreach (var flag in bound.Where(IsOn).Select(flag => flag.Parameter))
        {
            foreach (var other in flag.Conflicts.Where(name => IsOn(Named(name))))
            {
                // When each names the other, once is enough.
                var isMutual = Named(other)!.Parameter.Conflicts.Contains(flag.Name);
                if (!isMutual || string.CompareOrdinal(other, flag.Name) >= 0)
                    faults.Add(new($"{flag.Display} cannot be used with --{other}", Hint: "leave one of them out"));
            }
            foreach (var other in flag.Needs.Where(name => !IsOn(Named(name)) && !IsPreset(Named(name))))
                faults.Add(new Diagnostic($"{flag.Display} needs --{other}", Hint: $"add --{other}"));
        }
        foreach (var (names, _) in oneOf)
        {
            var options = names.Select(Named).OfType<BoundValue>().ToList();
            if (options.Count == 0 || options.Exists(option => IsOn(option) && !IsEmpty(option)))
                continue;
            var listed = string.Join(", ", options.Select(option => option.Parameter.Display));
            faults.Add(new($"one of {listed} is required", Hint: "give at least one of them"));
        }
        return faults;
    }

    private static bool IsOn(BoundValue? flag) => flag is { IsGiven: true, Value.Data: not false };

    // As from --service "$UNSET".
    private static bool IsEmpty(BoundValue flag) =>
        flag.PendingWords?.All(word => word == "") ?? flag.Value.Data is "" or ValueList { Count: 0 };

    private static bool IsPreset(BoundValue? flag) =>
        flag is { Parameter.DefaultScript: not null, PendingWords: not null }
        || (flag is { Parameter.HasDefault: true } && Truth.Of(flag.Value.Data));
}
