namespace Snab.Core.Watching;

/// <summary>The system's reports on folders. What is watched is named anew in each round, since folders get replaced.</summary>
internal interface IFolderEvents : IDisposable
{
    /// <summary>Watches one entry of a folder, which need not exist yet.</summary>
    void WatchName(string folder, string name);

    /// <summary>Watches a folder for entries that come or go, and for changes to those that fit a pattern.</summary>
    void WatchListing(string folder, string namePattern);

    /// <summary>Stops watching what this round has not named.</summary>
    void EndRound();

    /// <summary>Whether anything that is watched has stirred since the last call, or does so in time.</summary>
    bool Wait(TimeSpan timeout, CancellationToken cancellation);
}
