using Snab.Core.Loading.Remote;

namespace Snab.Core.Loading;

/// <summary>Reads the remote files of one load, and gives a failure its place.</summary>
/// <param name="files">Null until the caller's settings are known, which takes a first load that fails.</param>
internal sealed class RemoteIncludes(RemoteFiles? files, DocumentReader reader)
{
    private readonly Dictionary<string, Document> _documents = [];

    public bool AreUsed { get; private set; }

    public Document ReadRoot(string address, FileFormat expected) =>
        Read(new RemoteRequest(Checked(RemoteAddress.Parse(address), default), expected) { IsRoot = true }, default)!;

    /// <summary>Null for a file that is left out.</summary>
    public Document? Read(string written, SourceSpan span, Document includer, string? pin, bool isOptional)
    {
        var address = Checked(
            includer.Address is { } outer ? outer.Resolve(written) : RemoteAddress.Parse(written),
            span
        );
        var request = new RemoteRequest(address, includer.Dialect.Format, pin) { IsRequired = !isOptional };
        return Read(request, span);
    }

    private Document? Read(RemoteRequest request, SourceSpan span)
    {
        AreUsed = true;
        if (files is null)
            throw new SnabException(
                FailureKind.RemoteFile,
                $"{request.Address} was not included when snab started",
                span,
                "start it again"
            );
        try
        {
            if (files.Read(request) is not { } file)
                return null;
            if (!_documents.TryGetValue(request.Address.Url, out var document))
                document = _documents[request.Address.Url] = reader.Read(file, request.Format);
            return document;
        }
        catch (RemoteFailure e)
        {
            throw new RemoteFailure(e.Fault, e.Message, e.Diagnostics[0].Hint, span);
        }
    }

    // The message leaves a malformed address out, since any part of it may be a secret.
    private static RemoteAddress Checked(RemoteAddress? address, SourceSpan span) =>
        address
        ?? throw new SnabException(
            FailureKind.Other,
            "this is not the address of a remote file",
            span,
            "write it like https://host/file.yml or git@host:repo.git//file.yml?ref=main, with %2F for a / in a password"
        );
}
