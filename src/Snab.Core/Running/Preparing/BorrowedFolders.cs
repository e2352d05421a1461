using Snab.Core.Platform;

namespace Snab.Core.Running.Preparing;

/// <summary>The folders that a dry run makes only because a condition or variable has to run there.</summary>
internal sealed class BorrowedFolders
{
    private readonly List<string> _missing = [];

    public void NoteIfMissing(string folder)
    {
        lock (_missing)
            _missing.AddRange(Folders.Upward(folder).TakeWhile(step => !Path.Exists(step)));
    }

    public void RemoveEmpty()
    {
        foreach (var folder in _missing.OrderByDescending(folder => folder.Length))
        {
            try
            {
                Directory.Delete(folder);
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                // The folder was never made, or a command has put something in it.
            }
        }
    }
}
