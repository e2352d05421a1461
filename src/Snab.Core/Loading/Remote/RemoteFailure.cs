namespace Snab.Core.Loading.Remote;

/// <summary>Each is its own exit code, as in go-task.</summary>
internal enum RemoteFault
{
    NotFound = 100,
    FetchFailed = 103,
    NotTrusted = 104,
    NotSecure = 105,
    NoCopy = 106,
    TimedOut = 108,
    WrongChecksum = 111,
}

internal sealed class RemoteFailure : SnabException
{
    public RemoteFailure(RemoteFault fault, string message, string? hint = null, SourceSpan span = default)
        : base(FailureKind.RemoteFile, message, span, hint) => (Fault, ExitCode) = (fault, (int)fault);

    public RemoteFault Fault { get; }

    /// <summary>No server has answered, or it is in trouble, so an older copy may stand in.</summary>
    public bool IsUnreachable { get; init; }

    public static RemoteFailure CannotFetch(
        RemoteAddress address,
        string reason,
        string? hint = null,
        bool isUnreachable = false
    ) =>
        new(RemoteFault.FetchFailed, $"cannot fetch {address}: {address.Scrub(reason)}", hint)
        {
            IsUnreachable = isUnreachable,
        };

    public static RemoteFailure NotFound(RemoteAddress address) =>
        new(RemoteFault.NotFound, $"there is no task file at {address}", "check the address, and that you may read it");

    public static RemoteFailure TooLarge(RemoteAddress address) =>
        CannotFetch(address, "it is larger than the limit of 16 MiB", "check the address, or split the file");
}
