namespace Snab.Core.Freshness;

/// <summary>The names and short hashes behind the fingerprint of a success, to say later which input differs.</summary>
internal sealed class InputRecord(IEnumerable<StateRow> rows)
{
    public const string Source = "source";

    private readonly ILookup<string, StateRow> _rows = rows.ToLookup(row => row.Kind);

    /// <summary>The rows hold only the sources, so the other inputs cannot be compared.</summary>
    public bool HasOnlySources { get; init; }

    public static IEnumerable<StateRow> RowsOf(InputList inputs) =>
        SourceRows(inputs).Concat(inputs.ByName().Select(RowOf));

    public static IEnumerable<StateRow> SourceRows(InputList inputs)
    {
        for (var i = 0; i < inputs.Files.Count; i++)
        {
            var name = FileNames.From(inputs.Project.Folder, inputs.Files[i]);
            yield return new StateRow(Source, name, FileDigests.Shortened(inputs.Digests[i]).ToString("x", null));
        }
    }

    public List<Reason> Differences(InputList now)
    {
        var named = now.ByName();
        List<Reason> reasons = [.. OfSources(now)];
        if (HasOnlySources)
            return reasons;
        reasons.AddRange(InputKind.Causes.SelectMany(kind => OfNamed(kind, named)));
        return reasons.Count > 0 ? reasons : [.. OfNamed(InputKind.Rendering, named)];
    }

    private static StateRow RowOf(Input input) =>
        new(input.Kind.Word, input.Name.Replace('\0', ' '), Input.Trace(input.Text));

    private Dictionary<string, string> HashesOf(string kind) =>
        _rows[kind].DistinctBy(row => row.Name).ToDictionary(row => row.Name, row => row.Hash);

    private IEnumerable<Reason> OfSources(InputList now)
    {
        var before = HashesOf(Source);
        var (changed, added) = (new List<string>(), new List<string>());
        foreach (var row in SourceRows(now))
        {
            if (!before.Remove(row.Name, out var hash))
                added.Add(row.Name);
            else if (hash != row.Hash)
                changed.Add(row.Name);
        }
        IEnumerable<Reason> About(string kind, IEnumerable<string> names) =>
            Reason.About(kind, kind, names.Select(now.Project.Shown));
        return [.. About("changed", changed), .. About("added", added), .. About("removed", before.Keys)];
    }

    private IEnumerable<Reason> OfNamed(InputKind kind, List<Input> named)
    {
        var before = HashesOf(kind.Word);
        // A variable comes and goes with the cmd that uses it.
        var countsPresence = kind != InputKind.Variable;
        List<string> names = [];
        foreach (var input in named.Where(input => input.Kind == kind))
        {
            var row = RowOf(input);
            if (before.Remove(row.Name, out var hash) ? hash != row.Hash : countsPresence)
                names.Add(input.Shown);
        }
        return Reason.About(kind.Word, kind.Lead, countsPresence ? names.Concat(before.Keys) : names);
    }
}
