using System.Runtime.InteropServices;
using Blake3;
using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running.Skipping;

/// <summary>The key of a result as snab 1.0 made it, for <see cref="ReleasedState"/>. Frozen.</summary>
internal sealed class ReleasedKey(TaskRun run, TaskInputs inputs, IReadOnlyList<ReachedTask> dependencies)
{
    private readonly ProjectRoot _project = new(run.Session.Bundle.Folder, run.Session.Bundle.Folder);
    private readonly OutputTree _outputs = run.Files.Generates.Tree(run.Session.Bundle.Folder);
    private readonly List<string> _parts = [];

    /// <summary>The key for any clone, and the key for this folder.</summary>
    public (string, string) Keys()
    {
        AddTask(run, new FileListing([]), isTop: true);
        HashSet<string> seen = [];
        bool IsNew(ReachedTask task) => seen.Add($"{task.Run.Task.Name}\0{task.Run.Request.ValuesKey}");
        foreach (var task in ReachedTask.Closure(dependencies).Where(IsNew))
            AddDependency(task);
        List<OutputTree?> earlier = [_outputs];
        foreach (var task in inputs.Called!.Tasks.Where(IsNew))
        {
            AddTask(
                task.Run,
                FileListing
                    .Of(task.Run.Files.Sources)
                    .Without(file => earlier.Exists(tree => tree?.Covers(file) == true))
            );
            earlier.Add(task.Tree);
        }
        var (whole, key, sources) = (
            new KeyHasher(_project),
            new KeyHasher(_project),
            FileListing.Of(run.Files.Sources)
        );
        whole.Add($"snab result 2 {ThisSystem.Name} {ThisSystem.Architecture}");
        AddFiles(whole, sources with { Links = sources.Without(_outputs.Covers).Links }, inputs.Before.Digests);
        _parts.ForEach(part => whole.Add(part));
        key.Add(whole.Key);
        foreach (var input in CalledInputs.InputsOf(inputs.Called.Foreseen))
            key.Add(input.Text);
        var anywhere = key.Key;
        key.Add(_project.Folder);
        return (anywhere, key.Key);
    }

    private void AddDependency(ReachedTask task)
    {
        var made = task.Outputs.FindAll(output => output.Kind != EntryKind.Folder && !_outputs.Covers(output.Path));
        var targets = made.Where(output => output.Kind == EntryKind.Link).Select(link => Links.TargetOf(link.Path));
        Add(task.Run.Request.Name, string.Join('\0', targets), new FileListing(made.ConvertAll(output => output.Path)));
        if (!made.Exists(output => FileStamp.Of(output.Path)?.Size > 0) || task.Tree!.MayOverlap(_outputs))
            AddTask(
                task.LookAhead.Prepare(task.Run.Request),
                FileListing.Of(task.Run.Files.Sources).Without(_outputs.Covers)
            );
    }

    private void AddTask(TaskRun task, FileListing sources, bool isTop = false)
    {
        var (name, steps, recipe) = (task.Request.Name, task.Task.Steps, new ReleasedRecipe(task, isForKey: true));
        var scripts = steps.Select(step => step.ScriptFile).OfType<string>();
        Add(name, $"{recipe.Commands}\0{recipe.Details}", sources with { Files = [.. scripts, .. sources.Files] });
        var generates = task.Task.Freshness.Generates.Select(one =>
            $"{one.IsExclusion} {task.Files.Paths.Render(one.Glob).Path}"
        );
        (string Name, string Text)[] settings =
        [
            ("dir", FileNames.From(_project.Folder, task.Folder)),
            ("generates", string.Join('\0', generates)),
            ("values", task.Request.ValuesKey),
            ("quiet", string.Concat(steps.Select(step => step.Quiet ? 'y' : 'n'))),
            .. OwnInputs
                .EnvironmentNames(task)
                .Select(one => (one, LogicFunctions.Identity(task.Environment.Find(one)))),
            .. OwnInputs.KeyParts(task).Select(text => ("cache key", text)),
        ];
        foreach (var setting in settings)
            Add(
                isTop ? setting.Name : name,
                isTop ? setting.Text : $"{setting.Name}\0{setting.Text}",
                new FileListing([])
            );
    }

    private void Add(string name, string text, FileListing files)
    {
        var part = new KeyHasher(_project);
        part.Add(name);
        part.Add(_project.Marked(text));
        AddFiles(part, files, [.. files.Files.Select(FileDigests.Of)]);
        _parts.Add(part.Key);
    }

    private void AddFiles(KeyHasher key, FileListing listing, Hash[] digests)
    {
        key.Add($"{listing.Files.Count} {listing.Links.Count}");
        key.Add(Hasher.Hash(MemoryMarshal.AsBytes(digests.AsSpan())));
        listing.Files.ForEach(file => key.Add(_project.NameOf(file)));
        foreach (var (path, target) in listing.Links)
        {
            key.Add(_project.NameOf(path));
            key.Add(_project.Marked(target));
        }
    }
}
