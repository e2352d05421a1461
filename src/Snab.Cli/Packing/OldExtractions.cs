using System.Text.RegularExpressions;

namespace Snab.Cli.Packing;

/// <summary>
/// Removes the extractions of programs that were replaced, deleted or long not run. A program does this when it has
/// extracted files, and once a day. It then sets its own folder's time, which thus also says when it was last run.
/// </summary>
internal static partial class OldExtractions
{
    private const int DaysKept = 30;
    private const long NanosecondsInADay = 86_400_000_000_000;

    public static bool IsPruningDue(string ownFolder) =>
        FileStamp.Now - FileStamp.Of(ownFolder)?.Modified >= NanosecondsInADay;

    public static void Prune(string ownFolder)
    {
        var isDone = true;
        foreach (var other in Directory.GetParent(ownFolder)!.GetDirectories())
        {
            if (other.Name != Path.GetFileName(ownFolder) && IsOld(other))
                isDone &= RemoveUnlessInUse(other);
        }
        // One that is still in use is tried again by the next run.
        Directory.SetLastWriteTimeUtc(ownFolder, isDone ? DateTime.UtcNow : DateTime.UtcNow.AddDays(-1));
    }

    private static bool IsOld(DirectoryInfo folder)
    {
        if (folder.LinkTarget is not null)
            return false;
        var idle = DateTime.UtcNow - folder.LastWriteTimeUtc;
        // Programs that the first release packed make these, and do not claim them.
        if (StagingName().IsMatch(folder.Name))
            return idle.TotalHours > 1;
        if (!ExtractionName().IsMatch(folder.Name))
            return false;
        if (idle.TotalDays > DaysKept)
            return true;
        return ExtractionIndex.Read(folder.FullName)?.Executable is { } executable
            && PackTrailer.Read(executable)?.Key != folder.Name;
    }

    /// <summary>False when a run is using it.</summary>
    private static bool RemoveUnlessInUse(DirectoryInfo folder)
    {
        using var fileLock = FileLock.IfUnused(folder.FullName);
        // A cmd may have put something there that cannot be removed. The other folders still can be.
        if (fileLock is not null)
            Unless.Refused(() => folder.Delete(recursive: true));
        return fileLock is not null;
    }

    [GeneratedRegex("^[0-9a-f]{32}$")]
    private static partial Regex ExtractionName();

    [GeneratedRegex(@"^\.[0-9a-f]{32}-\w{8}\.\w{3}$")]
    private static partial Regex StagingName();
}
