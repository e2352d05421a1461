using Snab.Core.Watching;

namespace Snab.Tests.Files;

/// <summary>The watcher of macOS and Windows, which the executable never uses on Linux.</summary>
public class PortableEventsTests
{
    // Only a bound on a hang.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Theory]
    [InlineData("src/deep/a")]
    [InlineData("later/a")]
    public void It_hears_of_a_file_in_a_tree_and_of_a_folder_that_comes(string path)
    {
        using var folder = new TempFolder();
        folder.Write("src/deep/a", "1");
        using var events = new PortableEvents();
        for (var round = 0; round < 2; round++)
        {
            events.WatchListing(folder.PathOf("src"), "*");
            events.WatchName(folder.Root, "later");
            events.WatchListing(folder.PathOf("later"), "*");
            events.EndRound();
        }
        folder.Write(path, "2");
        Assert.True(events.Wait(Patience, TestContext.Current.CancellationToken));
    }
}
