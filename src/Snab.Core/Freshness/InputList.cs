using Blake3;

namespace Snab.Core.Freshness;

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

    public InputList With(IEnumerable<Input> more) => new(project, files, digests, [.. named, .. more]);

    public InputList Without(Func<string, bool> isLeftOut)
    {
        if (!files.Exists(file => isLeftOut(file)))
            return this;
        var kept = Enumerable.Range(0, files.Count).Where(index => !isLeftOut(files[index])).ToList();
        return new(project, kept.ConvertAll(index => files[index]), [.. kept.Select(index => digests[index])], named);
    }

    /// <summary>One input for each kind and name: a task that is reached with several sets of values is still one name.</summary>
    public List<Input> ByName() =>
        [
            .. named
                .GroupBy(input => $"{input.Kind.Word} {input.Name}")
                .Select(same =>
                    same.First() with
                    {
                        Text = project.Marked(string.Join('\0', same.Select(one => one.Text))),
                    }
                ),
        ];

    private string Hashed()
    {
        var key = new KeyHasher(project);
        key.Add(new FileListing(files), digests);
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
