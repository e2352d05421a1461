using Snab.Core.Http;

namespace Snab.Core.Loading.Remote;

/// <summary>What the caller allows and wants in fetching remote files.</summary>
internal sealed record RemoteSettings
{
    /// <summary>Touch no network and ask nothing: an include without a trusted copy is left out.</summary>
    public bool UsesOnlyCopies { get; init; }

    public bool IsOffline { get; init; }

    /// <summary>Fetch even where a copy would do, and never fall back on one.</summary>
    public bool MustDownload { get; init; }

    public required TlsOptions Tls { get; init; }

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a copy is used without asking the server.</summary>
    public TimeSpan Expiry { get; init; }

    public IReadOnlyList<string> TrustedHosts { get; init; } = [];

    /// <summary>Why the flags do not go together. It counts only once the files have shown that the flags are snab's.</summary>
    public string? Objection { get; init; }

    public required RemoteCopies Copies { get; init; }

    /// <summary>Those that a packed program carries, which are used whatever else is set.</summary>
    public required RemoteCopies PackedCopies { get; init; }

    /// <summary>Asks whether to trust a file. Null where nobody can be asked.</summary>
    public Func<string, bool>? Confirm { get; init; }

    public required Action<string> Warn { get; init; }
}
