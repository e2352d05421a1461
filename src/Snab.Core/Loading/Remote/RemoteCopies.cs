using System.Security.Cryptography;
using System.Text;
using Snab.Core.Platform;

namespace Snab.Core.Loading.Remote;

/// <param name="Asked">The address as it was written.</param>
/// <param name="Name">The file's name, where that address is a folder's.</param>
internal sealed record RemoteFile(RemoteAddress Asked, string Name, byte[] Content)
{
    public RemoteAddress Address => Asked.Inside(Name);

    public string Checksum { get; } = Convert.ToHexStringLower(SHA256.HashData(Content));

    /// <summary>When it was last fetched.</summary>
    public DateTime Time { get; init; } = DateTime.UtcNow;

    public bool Matches(string pin) => Checksum.Equals(pin, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The remote files that have been trusted: for each its text, its checksum, and any name that it was found under.</summary>
/// <param name="folder">Null where there is no place for them.</param>
internal sealed class RemoteCopies(string? folder)
{
    /// <summary>Where a packed program has them, from the folder of its root file.</summary>
    public const string PackedFolder = ".snab/remote";

    private const int KeyLength = 32;

    private static readonly string[] Endings = [".yaml", ".name", ".checksum"];

    /// <summary>Each pinned version is a copy of its own, whatever token fetched it.</summary>
    public static string KeyOf(RemoteAddress address, string pin) => $"{address.Shown}\0{pin.ToLowerInvariant()}";

    /// <summary>The names and contents of a packed program's copies. Its users may have another token, or none.</summary>
    public static IEnumerable<(string Name, byte[] Content)> PackedParts(IReadOnlyList<RemoteFile> files) =>
        files.SelectMany(file =>
            Parts(
                file,
                files.Count(other => other.Asked.Shown == file.Asked.Shown) == 1 ? file.Asked.Shown : file.Asked.Url
            )
        );

    /// <summary>That of the version which was last trusted.</summary>
    public string? ChecksumOf(RemoteAddress address) => ReadText(StemOf(address, address.Url) + ".checksum");

    /// <summary>Null when there is none, or it is no longer what was trusted.</summary>
    public RemoteFile? Find(RemoteAddress address, string key)
    {
        var stem = StemOf(address, key);
        if (ReadText(stem + ".checksum") is not { } checksum)
            return null;
        var content = FileBytes.Tail(Path.Join(folder, stem + ".yaml"), TextFile.MaxBytes) ?? [];
        var copy = new RemoteFile(address, ReadText(stem + ".name") ?? "", content)
        {
            Time = File.GetLastWriteTimeUtc(Path.Join(folder, stem + ".checksum")),
        };
        return copy.Matches(checksum) ? copy : null;
    }

    /// <summary>Returns why it could not be kept, or null.</summary>
    public string? Keep(RemoteFile file, string key)
    {
        if (folder is null)
            return "there is no home folder";
        return Unless.Refused(() =>
        {
            UserCache.CreatePrivateFolder(folder);
            foreach (var (name, content) in Parts(file, key))
                AtomicFile.Write(Path.Join(folder, name), content);
        });
    }

    /// <summary>Removes the copies, and nothing else that the folder holds.</summary>
    public void Clear()
    {
        if (!Directory.Exists(folder))
            return;
        foreach (var path in Directory.GetFiles(folder).Where(IsPart))
            File.Delete(path);
        if (!Directory.EnumerateFileSystemEntries(folder).Any())
            Directory.Delete(folder);
    }

    private static bool IsPart(string path) =>
        Path.GetFileName(path).Split('.') is [.., { Length: KeyLength } key, var ending]
        && key.All(char.IsAsciiHexDigitLower)
        && Endings.Contains("." + ending);

    // In the order to write them: the checksum vouches for the rest.
    private static IEnumerable<(string Name, byte[] Content)> Parts(RemoteFile file, string key) =>
        Endings
            .Select(ending => StemOf(file.Asked, key) + ending)
            .Zip([file.Content, Encoding.UTF8.GetBytes(file.Name), Encoding.UTF8.GetBytes(file.Checksum)]);

    private static string StemOf(RemoteAddress address, string key)
    {
        var readable = $"{address.Host}.{address.Path.TrimEnd('/').Split('/')[^1]}".Take(80);
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)))[..KeyLength];
        return $"{string.Concat(readable.Select(c => char.IsAsciiLetterOrDigit(c) || c == '.' ? c : '-'))}.{hash}";
    }

    private string? ReadText(string name) =>
        folder is not null && FileBytes.Tail(Path.Join(folder, name), 1024) is { Length: > 0 } bytes
            ? Encoding.UTF8.GetString(bytes)
            : null;
}
