using System.Runtime.InteropServices;
using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Results;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Steps;

namespace Snab.Core.Running.Skipping;

/// <summary>The inputs of a task with <c>cache</c>. Their fingerprint is the key of its result.</summary>
internal sealed class KeyedInputs(TaskRun run, string cacheKey) : ITaskInputs
{
    private readonly Ingredients _ingredients = new(run);
    private readonly string _root = run.Session.Bundle.Folder;
    private InputState? _withoutConditions;

    public bool ComparesTimes => false;

    public bool CountsCommands => true;

    /// <summary>Why the key does not settle the result.</summary>
    public string? Obstacle => _ingredients.Obstacle;

    /// <summary>The tasks that its cmds lead to.</summary>
    public IReadOnlyList<TaskRun> Called => _ingredients.Called;

    /// <summary>The task itself, and each that it reaches.</summary>
    public IEnumerable<TaskRun> Reached => [run, .. _ingredients.Done, .. Called];

    /// <summary>The outcome of each <c>if</c> before the run.</summary>
    public List<ConditionOutcome> Foreseen => field ??= _ingredients.Conditions.Judge();

    /// <summary>The files in the key besides the sources, as <see cref="Read"/> last found them.</summary>
    public List<string> OtherFiles { get; private set; } = [];

    public bool DependsOn(string task) =>
        _ingredients.All.Exists(ingredient => ingredient.Kind == FactKind.Dependency && ingredient.Name == task);

    /// <summary>Whether a call is in the key as a dependency that has had its turn.</summary>
    public bool IsDone(TaskRequest request) =>
        _ingredients.Done.Exists(done => Calls.IdentityOf(done.Request) == Calls.IdentityOf(request));

    public InputState Read() => With(Foreseen, _withoutConditions = ReadFiles());

    /// <summary>What the next run will find if nothing changes: the task's own work may have turned an <c>if</c>.</summary>
    public InputState Afterwards() => With(_ingredients.Conditions.Judge(), _withoutConditions!);

    // A task that is reached with several sets of values is still one name.
    private static List<Fact> Joined(List<Fact> facts) =>
        [
            .. facts
                .GroupBy(fact => $"{fact.Kind.Word} {fact.Name}")
                .Select(same => same.First() with { Text = string.Join('\0', same.Select(fact => fact.Text)) }),
        ];

    private InputState With(List<ConditionOutcome> judgements, InputState inputs)
    {
        var (key, facts) = (new KeyHasher(_root), judgements.ConvertAll(judgement => judgement.Fact));
        key.Add(inputs.Fingerprint);
        facts.ForEach(fact => key.Add(fact.Text));
        var anywhere = key.Key;
        key.Add(_root);
        return inputs with
        {
            Fingerprint = anywhere,
            FingerprintHere = key.Key,
            Facts = () => Joined([.. inputs.Facts(), .. facts]),
        };
    }

    private InputState ReadFiles()
    {
        var (sources, links) = FileListing.Of(run.Files.Sources);
        if (links.Count > 0)
        {
            var outputs = run.Files.Generates.Tree(_root);
            links.RemoveAll(link => outputs.Covers(link.Path));
        }
        var listings = _ingredients.All.ConvertAll(ingredient => ingredient.Files?.Invoke() ?? new([]));
        OtherFiles = [.. listings.SelectMany(listing => listing.Files)];
        var digests = new FileDigests(UserCache.Open("digests"), cacheKey).Of([.. sources, .. OtherFiles]);
        var key = new KeyHasher(_root);
        key.Add($"snab result 2 {ThisSystem.Name} {ThisSystem.Architecture}");
        key.Add(new FileListing(sources, links), digests.AsSpan(0, sources.Count));
        var facts = links.ConvertAll(link => new Fact(
            FactKind.Link,
            FileNames.From(_root, link.Path),
            KeyHasher.WithoutRoot(link.Target, _root)
        ));
        var next = sources.Count;
        foreach (var (ingredient, listing) in _ingredients.All.Zip(listings))
        {
            var part = new KeyHasher(_root);
            part.Add(ingredient.Name);
            part.Add(KeyHasher.WithoutRoot(ingredient.Text, _root));
            part.Add(listing, digests.AsSpan(next, listing.Files.Count));
            next += listing.Files.Count;
            key.Add(part.Key);
            if (ingredient.Kind is { } kind)
                facts.Add(new Fact(kind, ingredient.Name, part.Key));
        }
        var versions = new UInt128[sources.Count];
        for (var i = 0; i < versions.Length; i++)
            versions[i] = MemoryMarshal.Read<UInt128>(digests[i].AsSpan());
        return new InputState(sources, versions, key.Key, FirstFormat: "")
        {
            Facts = () => [.. facts, .. _ingredients.Recipe.Facts()],
        };
    }
}
