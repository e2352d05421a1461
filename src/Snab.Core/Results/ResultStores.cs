using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>The user's store, and behind it any shared one, for one run. A shared store that fails costs one warning.</summary>
internal sealed class ResultStores
{
    private readonly Action<string> _warn;
    private readonly Lazy<ISharedStore> _shared;
    private volatile bool _fetches;
    private volatile bool _sends;
    private int _warnings;
    private int _oversized;

    /// <param name="stateFolder">Holds the store of a user without a home.</param>
    public ResultStores(Func<string> stateFolder, Action<string> warn)
    {
        _warn = warn;
        Settings.Faults.ForEach(warn);
        Local = new(ResultSettings.LocalFolder ?? Path.Join(stateFolder(), "results"), Settings.MaxBytes)
        {
            IsPrivate = true,
        };
        (_fetches, _sends) = (Settings.Place is not null, Settings.Place is not null && !Settings.IsReadOnly);
        _shared = new(OpenShared);
    }

    public ResultSettings Settings { get; } = new();

    public ResultFolder Local { get; }

    public ResultEntry? OpenLocal(string key, Action checkStop) =>
        ResultEntry.Open(Local.PathOf(key), key, Settings.SigningKey, checkStop);

    /// <summary>Copies an entry into the user's store, where it has yet to be verified. False when there is none.</summary>
    public bool Fetch(string key, CancellationToken cancellation)
    {
        void Check(long total)
        {
            cancellation.ThrowIfCancellationRequested();
            RequireRoomFor(total);
        }
        void Take(Stream entry) => Local.Put(key, stream => Copying.Copy(entry, stream, Check));
        return MayFetch(key) && Attempt(isFetch: true, store => store.Fetch(key, Take, cancellation));
    }

    public void Keep(string key, Action<Stream> write, CancellationToken cancellation)
    {
        Local.Put(key, stream =>
        {
            write(stream);
            RequireRoomFor(stream.Length);
        });
        Share(key, unlessThere: false, cancellation);
    }

    /// <summary>Sends an entry of the user's store to the shared one.</summary>
    public void Share(string key, bool unlessThere, CancellationToken cancellation)
    {
        if (!_sends || (unlessThere && Attempt(isFetch: true, store => store.Has(key, cancellation))))
            return;
        _ = _sends && Attempt(isFetch: false, store =>
            {
                using var file = ResultFolder.OpenIfThere(Local.PathOf(key));
                using var entry = file is null ? null : new FileStream(file, FileAccess.Read, 0);
                if (entry is not null)
                    store.Send(key, entry, cancellation);
                return true;
            });
    }

    /// <summary>Drops a result. The shared store is left as it is, and is not asked for it until it is kept anew.</summary>
    public void Distrust(string key)
    {
        Local.Remove(key);
        if (Settings.Place is not null)
            Local.MarkFailed(key);
    }

    public void RequireRoomFor(long bytes)
    {
        if (bytes > Settings.MaxBytes)
            throw new UnusableResult($"it is larger than {ResultSettings.MaxSizeVariable} allows");
    }

    private bool MayFetch(string key) => _fetches && !Local.HasFailed(key);

    private ISharedStore OpenShared()
    {
        if (Settings.IsServer)
            return new ResultServer(Settings);
        var folder = Folders.Resolve(Folders.ExpandHome(Settings.Place!), Folders.Current);
        if (Settings.LooksLikeHost)
            throw new IOException("it looks like a server; put https:// or http:// before it, or ./ for a folder");
        return new ResultFolder(folder, Settings.MaxBytes) { IsReadOnly = Settings.IsReadOnly };
    }

    private bool Attempt(bool isFetch, Func<ISharedStore, bool> use)
    {
        try
        {
            return use(_shared.Value);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or SnabException)
        {
            // A store that takes nothing may still give.
            var stillGives = !isFetch && (e is ServerRefusal || !Settings.IsServer);
            var isOfOneResult = e is ServerRefusal { IsOfOneResult: true };
            // What is sent replaces a spoilt artifact.
            if (!isOfOneResult)
                (_fetches, _sends) = (_fetches && stillGives, _sends && e is StrangeAnswer);
            var action = isFetch ? "read" : "write to";
            if (Interlocked.Increment(ref isOfOneResult && !isFetch ? ref _oversized : ref _warnings) == 1)
                _warn($"cannot {action} the shared cache {Settings.ShownPlace}: {e.Message}");
            return false;
        }
    }
}
