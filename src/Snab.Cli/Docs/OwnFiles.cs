namespace Snab.Cli.Docs;

/// <summary>Tells the files that snab wrote, by a mark in their first lines, from everyone else's.</summary>
internal static class OwnFiles
{
    public const string ForceUsage = "Replace a file that was not made by this command";

    private const int HeadBytes = 400;

    public static bool HasMark(string path, string mark)
    {
        if (new FileInfo(path) is not { Exists: true, LinkTarget: null, Length: > 0 })
            return false;
        using var file = File.OpenRead(path);
        var head = new byte[HeadBytes];
        var length = file.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false);
        return head.AsSpan(0, length).IndexOf(Encoding.UTF8.GetBytes(mark)) >= 0;
    }

    /// <summary>Something is there, be it only a broken link, and snab did not write it.</summary>
    public static bool IsForeign(string path, string mark) =>
        (Path.Exists(path) || new FileInfo(path).LinkTarget is not null) && !HasMark(path, mark);
}
