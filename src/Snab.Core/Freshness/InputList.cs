using Blake3;
using Snab.Core.Platform;

namespace Snab.Core.Freshness;

internal sealed record KeyPart(string Kind, string Name, string? Digest);

/// <summary>All of a task's inputs at one moment. The fingerprint, a result's key and the reasons to run come from this list.</summary>
/// <param name="digests">One for each of the files.</param>
internal sealed class InputList(ProjectRoot project, List<string> files, Hash[] digests, List<Input> named)
{
    public ProjectRoot Project => project;

    /// <summary>The files among the sources.</summary>
    public List<string> Files => files;

    public Hash[] Digests => digests;

    public List<Input> Named => named;

    /// <summary>The same in every clone. For a task with <c>cache</c> it is the key of the result.</summary>
    public string Fingerprint => field ??= Hashed();

    /// <summary>Takes the fingerprint's place where the outputs hold the path of the project's folder.</summary>
    public string FingerprintHere
    {
        get
        {
            var key = new KeyHasher(project);
            key.Add(Fingerprint);
            key.Add(project.Folder);
            return key.Key;
        }
    }

    public string[] Keys => field ??= [Fingerprint, FingerprintHere];

    public InputList Without(Predicate<Input> isLeftOut) =>
        named.Exists(isLeftOut) ? new(project, files, digests, named.FindAll(input => !isLeftOut(input))) : this;

    public InputList WithoutFiles(Func<string, bool> isLeftOut)
    {
        if (!files.Exists(file => isLeftOut(file)))
            return this;
        var kept = Enumerable.Range(0, files.Count).Where(index => !isLeftOut(files[index])).ToList();
        return new(project, kept.ConvertAll(index => files[index]), [.. kept.Select(index => digests[index])], named);
    }

    /// <summary>One input for each kind and name: a task that is reached with several sets of values is still one name.</summary>
    public List<Input> ByName()
    {
        Input Joined(IEnumerable<Input> same) =>
            same.First() with
            {
                Text = project.Marked(string.Join('\0', same.Select(one => one.Text))),
                IsSecret = same.Any(one => one.IsSecret),
                OnlyExplains = same.All(one => one.OnlyExplains),
            };
        return [.. named.GroupBy(input => $"{input.Kind.Word} {input.Name}").Select(Joined)];
    }

    /// <summary>What the fingerprint is made of, to compare with another machine's. A part that a secret goes into has no digest.</summary>
    public IEnumerable<KeyPart> Parts(List<string> secrets)
    {
        foreach (var (file, digest) in files.Zip(digests))
            yield return new(InputRecord.Source, project.NameOf(file).ToString(), digest.ToString()[..16]);
        foreach (var input in ByName().Where(input => !input.OnlyExplains))
        {
            var isSecret = input.IsSecret || secrets.Exists(input.Text.Contains);
            yield return new(
                input.Kind.Word,
                input.Name,
                isSecret ? null : Hasher.Hash(OsText.Encode(input.Text)).ToString()[..16]
            );
        }
    }

    private string Hashed()
    {
        var key = new KeyHasher(project);
        key.Add(files, digests);
        foreach (var input in named)
        {
            if (input.OnlyExplains)
                continue;
            key.Add(input.Kind.Word);
            key.Add(input.Name);
            key.Add(project.Marked(input.Text));
        }
        return key.Key;
    }
}
