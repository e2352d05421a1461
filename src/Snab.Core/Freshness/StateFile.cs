using System.Text;
using Snab.Core.Storage;

namespace Snab.Core.Freshness;

/// <summary>
/// What is remembered of a task's last run: the line <c>snab-state 1 FINGERPRINT STARTED</c> after a success, and
/// <c>snab-state 1 running</c> from its start until then. A project folder that cannot be written to keeps its
/// state in the user's cache.
/// </summary>
internal sealed class StateFile(string folder, string name)
{
    private const string Header = "snab-state 1";

    private string ProjectPath => Path.Join(folder, name);

    private string? FallbackPath =>
        UserCache.Root is { } root ? Path.Join(root, "state", ContentHashes.KeyFor(ProjectPath)) : null;

    private string? Newest =>
        new[] { ProjectPath, FallbackPath }
            .OfType<string>()
            .Where(File.Exists)
            .OrderBy(File.GetLastWriteTimeUtc)
            .LastOrDefault();

    public bool Exists => Newest is not null;

    /// <summary>When the last run started, if it succeeded with this fingerprint. Damaged state is no success.</summary>
    public long? SuccessWith(string fingerprint)
    {
        try
        {
            var prefix = $"{Header} {fingerprint} ";
            var line = Newest is { } path ? File.ReadAllText(path) : "";
            return
                line.StartsWith(prefix, StringComparison.Ordinal)
                && line.EndsWith('\n')
                && long.TryParse(line.AsSpan(prefix.Length), out var started)
                ? started
                : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Returns why the state could not be written, or null.</summary>
    public string? MarkRunning() => Write("running");

    public string? MarkSucceeded(string fingerprint, long started) => Write($"{fingerprint} {started}");

    private string? Write(string state)
    {
        var bytes = Encoding.UTF8.GetBytes($"{Header} {state}\n");
        var failure = Attempt(() =>
        {
            var isNew = !Directory.Exists(folder);
            Directory.CreateDirectory(folder);
            if (isNew)
                AtomicFile.Write(Path.Join(folder, ".gitignore"), "*\n"u8.ToArray());
            AtomicFile.Write(ProjectPath, bytes);
        });
        if (failure is null)
            return null;
        // On a full disk an older success could not be replaced, and must not stand.
        _ = Attempt(() => File.Delete(ProjectPath));
        return FallbackPath is { } fallback && Attempt(() => WritePrivately(fallback, bytes)) is null ? null : failure;
    }

    private static void WritePrivately(string path, byte[] bytes)
    {
        UserCache.CreatePrivateFolder(UserCache.Root!);
        UserCache.CreatePrivateFolder(Path.GetDirectoryName(path)!);
        File.Delete(path);
        AtomicFile.Write(path, bytes, AtomicFile.Private);
    }

    private static string? Attempt(Action write)
    {
        try
        {
            write();
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e.Message;
        }
    }
}
