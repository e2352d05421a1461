using Snab.Core.Notation;

namespace Snab.Core.Loading.Remote;

/// <param name="Format">That of the file that wants it.</param>
/// <param name="Pin">The checksum that it must have.</param>
internal sealed record RemoteRequest(RemoteAddress Address, FileFormat Format, string? Pin = null)
{
    public bool IsRequired { get; init; } = true;
    public bool IsRoot { get; init; }

    /// <summary>A copy that fits will do for ever. go-task asks the server even then, and fails when the file has changed.</summary>
    public bool IsFinal => Pin is not null && Format == FileFormat.Snabfile;

    public string Key => IsFinal ? RemoteCopies.KeyOf(Address, Pin!) : Address.Url;
}

/// <summary>Decides for each remote file between a copy and the network, and whether to trust it. It does so once.</summary>
internal sealed class RemoteFiles(RemoteSettings settings)
{
    private readonly Dictionary<string, RemoteFile?> _known = [];
    private readonly List<(RemoteFile File, string Key)> _fetched = [];
    private readonly GitDownload _git = new(settings);

    public RemoteSettings Settings => settings;

    /// <summary>With <see cref="RemoteSettings.UsesOnlyCopies"/>: a run would have to ask a server, or fail.</summary>
    public bool WantsNetwork { get; private set; }

    /// <summary>An include has been left out for want of a copy.</summary>
    public bool HasGaps { get; private set; }

    public List<RemoteFile> All => [.. _known.Values.OfType<RemoteFile>()];

    /// <summary>Null for a file that is left out.</summary>
    public RemoteFile? Read(RemoteRequest request)
    {
        lock (_known)
        {
            if (_known.TryGetValue(request.Address.Url, out var known) && (known is not null || !request.IsRequired))
                return known is null ? null : Pinned(known, request);
            try
            {
                return _known[request.Address.Url] = Find(request);
            }
            catch (RemoteFailure e)
                when (!request.IsRequired && e.Fault is not (RemoteFault.NotTrusted or RemoteFault.WrongChecksum))
            {
                if (e.Fault is not (RemoteFault.NotFound or RemoteFault.NoCopy))
                    settings.Warn($"{e.Message}; the optional include is left out");
                return _known[request.Address.Url] = null;
            }
        }
    }

    /// <param name="keepsCopies">False after a fault that may be in a new file, which then replaces no copy that works.</param>
    public void EndLoad(bool keepsCopies)
    {
        lock (_known)
        {
            _git.RemoveRepositories();
            foreach (var (file, key) in keepsCopies ? _fetched : [])
            {
                if (settings.Copies.Keep(file, key) is { } reason)
                    settings.Warn($"cannot keep a copy of {file.Asked}: {reason}");
            }
            _fetched.Clear();
        }
    }

    private RemoteFile? Find(RemoteRequest request)
    {
        var address = request.Address;
        var packed = settings.PackedCopies.Find(address, address.Url)
            ?? settings.PackedCopies.Find(address, address.Shown);
        if (packed is not null && Fits(packed, request))
            return packed;
        var stored = settings.Copies.Find(address, request.Key) ?? settings.Copies.Find(address, address.Url);
        var copy = stored is not null && Fits(stored, request) ? stored : null;
        if (copy is not null && request.IsFinal && !settings.MustDownload)
            return copy;
        if (settings.UsesOnlyCopies)
        {
            (WantsNetwork, HasGaps) = (true, HasGaps || copy is null);
            return copy ?? (request.IsRoot ? throw NoCopy(address) : null);
        }
        if (!address.IsEncrypted && !settings.Tls.IsInsecure)
            throw new RemoteFailure(
                RemoteFault.NotSecure,
                $"{address} would be fetched without encryption",
                "use https, or allow it with --insecure"
            );
        if (settings.IsOffline)
            return Pinned(stored ?? throw NoCopy(address), request);
        var age = DateTime.UtcNow - copy?.Time;
        var isRecent = age >= TimeSpan.Zero && age < settings.Expiry;
        return isRecent && !settings.MustDownload ? copy : FetchOr(copy, request);
    }

    private RemoteFile FetchOr(RemoteFile? copy, RemoteRequest request)
    {
        RemoteFile file;
        try
        {
            file = Pinned(Download(request), request);
        }
        catch (RemoteFailure e) when (e.IsUnreachable && copy is not null && !settings.MustDownload)
        {
            settings.Warn($"{e.Message}; the copy that you trusted is used");
            return copy;
        }
        if (request.Pin is null)
            RequireTrust(file);
        _fetched.Add((file, request.Key));
        return file;
    }

    private RemoteFile Download(RemoteRequest request)
    {
        var (address, names) = (request.Address, FileLocator.NamesInFolder(request.Format));
        using var timer = new CancellationTokenSource(settings.Timeout);
        try
        {
            return address.IsGit
                ? _git.Fetch(address, names, timer.Token)
                : new HttpDownload(address, settings, timer.Token).Fetch(names);
        }
        catch (Exception e) when (e is OperationCanceledException or RemoteFailure && timer.IsCancellationRequested)
        {
            var message = $"fetching {address} timed out after {Duration.Format(settings.Timeout)}";
            throw new RemoteFailure(RemoteFault.TimedOut, message, "allow more time with --timeout")
            {
                IsUnreachable = true,
            };
        }
    }

    private void RequireTrust(RemoteFile file)
    {
        var (address, trusted) = (file.Asked, settings.Copies.ChecksumOf(file.Asked));
        if (trusted == file.Checksum || settings.TrustedHosts.Contains(address.Host, StringComparer.OrdinalIgnoreCase))
            return;
        var news = trusted is null
            ? $"the remote file {address} is new here"
            : $"the remote file {address} has changed";
        if (
            settings.Confirm?.Invoke(
                $"{char.ToUpperInvariant(news[0])}{news[1..]}, and it can run any command. Trust it?"
            ) != true
        )
            throw new RemoteFailure(
                RemoteFault.NotTrusted,
                $"{news}, and is not trusted",
                $"read it; then pass --yes or --trusted-hosts {address.Host}, or pin it with 'checksum: {file.Checksum}'"
            );
    }

    private static bool Fits(RemoteFile file, RemoteRequest request) =>
        request.Pin is null || file.Matches(request.Pin);

    private static RemoteFile Pinned(RemoteFile file, RemoteRequest request) =>
        Fits(file, request)
            ? file
            : throw new RemoteFailure(
                RemoteFault.WrongChecksum,
                $"the checksum of {file.Asked} does not match",
                $"if the change is intended, the new checksum is {file.Checksum}"
            );

    private static RemoteFailure NoCopy(RemoteAddress address) =>
        new(RemoteFault.NoCopy, $"there is no copy of {address} to use offline", "run once without --offline");
}
