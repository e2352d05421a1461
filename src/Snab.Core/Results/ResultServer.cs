using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using Blake3;
using Snab.Core.Http;
using Snab.Core.Notation;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>The server is there, and says no.</summary>
internal sealed class ServerRefusal(string message, bool isOfOneResult) : IOException(message)
{
    public bool IsOfOneResult => isOfOneResult;
}

/// <summary>The server says yes, and gives something else, such as a login page.</summary>
internal sealed class StrangeAnswer() : IOException($"its answer is no result; check {ResultSettings.PlaceVariable}");

/// <summary>A server of Turborepo's Remote Cache API. An artifact is an entry, compressed with gzip.</summary>
internal sealed class ResultServer : ISharedStore
{
    private const int Megabyte = 1_000_000;

    // Its connections serve all runs of a watch or a session.
    private static WebSession? _web;

    private readonly ResultSettings _settings;
    private readonly Uri _url;
    private long _lateTicks;

    public ResultServer(ResultSettings settings)
    {
        if (!Uri.TryCreate(settings.Place, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
            throw new IOException($"{ResultSettings.PlaceVariable} must be a folder or an https:// URL");
        if (url.Scheme == "http" && !url.IsLoopback)
            throw new IOException("plain HTTP is only for loopback; use https://");
        if (settings.Token?.AsSpan().ContainsAnyExceptInRange('!', '~') == true)
            throw new IOException($"{ResultSettings.TokenVariable} has characters that no token has");
        (_settings, _url) = (settings, url);
    }

    public bool Has(string key, CancellationToken cancellation) =>
        Exchange(
            transfer =>
            {
                using var response = Ask(HttpMethod.Head, key, transfer);
                var knowsHead = (int)response.StatusCode is not (405 or 501);
                return knowsHead && IsHit(response, transfer);
            },
            cancellation
        );

    public bool Fetch(string key, Action<Stream> take, CancellationToken cancellation) =>
        Exchange(
            transfer =>
            {
                using var response = Ask(HttpMethod.Get, key, transfer);
                if (!IsHit(response, transfer))
                    return false;
                if (response.Content.Headers.ContentLength == 0)
                    throw new StrangeAnswer();
                var body = response.Content.ReadAsStreamAsync(transfer.Token).GetAwaiter().GetResult();
                using var entry = new GZipStream(transfer.Watching(body, isUpload: false), CompressionMode.Decompress);
                take(entry);
                return true;
            },
            cancellation
        );

    public void Send(string key, FileStream entry, CancellationToken cancellation)
    {
        var signature = new byte[Hash.Size];
        _ = RandomAccess.Read(entry.SafeFileHandle, signature, entry.Length - Hash.Size);
        // The API wants the length first.
        using var body = TempFiles.CreateNamelessFile();
        using (var compressing = new GZipStream(body, CompressionLevel.Fastest, leaveOpen: true))
            Copying.Copy(entry, compressing, _ => cancellation.ThrowIfCancellationRequested());
        var size = body.Length;
        try
        {
            Put(key, body, Convert.ToBase64String(signature), cancellation);
        }
        // A server that refuses a large body may hang up before its answer is read.
        catch (IOException e)
            when (e.InnerException is HttpRequestException { InnerException: IOException } && size > Megabyte)
        {
            throw new ServerRefusal(
                $"{e.Message}; the result's {size / Megabyte} MB may be more than it takes",
                isOfOneResult: true
            );
        }
    }

    private void Put(string key, Stream body, string tag, CancellationToken cancellation)
    {
        _ = Exchange(
            transfer =>
            {
                using var response = Ask(HttpMethod.Put, key, transfer, request =>
                {
                    body.Position = 0;
                    request.Content = new StreamContent(transfer.Watching(body, isUpload: true));
                    request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/octet-stream");
                    // A server that is set up for signed artifacts serves none that came without a tag.
                    request.Headers.Add("x-artifact-tag", tag);
                });
                return response.IsSuccessStatusCode ? true : throw Refusal(response, transfer);
            },
            cancellation
        );
    }

    private bool IsHit(HttpResponseMessage response, Transfer transfer)
    {
        if (response.StatusCode == HttpStatusCode.OK)
            return response.MediaType == "text/html" ? throw new StrangeAnswer() : true;
        // To whoever may not list it, a bucket answers 403 for a key that it lacks.
        var isElsewhere = WebSession.OriginOf(response.RequestMessage!.RequestUri!) != WebSession.OriginOf(_url);
        var isBucket = isElsewhere || response.MediaType.EndsWith("/xml", StringComparison.Ordinal);
        if (
            response.StatusCode == HttpStatusCode.NotFound
            || (response.StatusCode == HttpStatusCode.Forbidden && isBucket)
        )
            return false;
        throw Refusal(response, transfer);
    }

    private static ServerRefusal Refusal(HttpResponseMessage response, Transfer transfer)
    {
        var isUpload = response.RequestMessage!.Method == HttpMethod.Put;
        var hint = response.StatusCode switch
        {
            HttpStatusCode.BadRequest => $"; check {ResultSettings.TeamVariable} and {ResultSettings.TokenVariable}",
            HttpStatusCode.Forbidden when isUpload =>
                $"; check {ResultSettings.TokenVariable}, or set {ResultSettings.ReadOnlyVariable}=1",
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden => $"; check {ResultSettings.TokenVariable}",
            HttpStatusCode.RequestEntityTooLarge => "; the result is larger than it takes",
            _ => "",
        };
        var isOfOneResult =
            response.StatusCode == (isUpload ? HttpStatusCode.RequestEntityTooLarge : HttpStatusCode.Forbidden);
        return new ServerRefusal($"it answered {response.ReadRefusal(transfer.Token)}{hint}", isOfOneResult);
    }

    private HttpResponseMessage Ask(
        HttpMethod method,
        string key,
        Transfer transfer,
        Action<HttpRequestMessage>? fill = null
    )
    {
        var query = _url.Query;
        if (_settings.Team is { } team)
            query += $"{(query == "" ? '?' : '&')}slug={Uri.EscapeDataString(team)}";
        var url = new Uri($"{WebSession.OriginOf(_url)}{_url.AbsolutePath.TrimEnd('/')}/v8/artifacts/{key}{query}");
        var login = _settings.Token is { } token ? new AuthenticationHeaderValue("Bearer", token) : null;
        _web ??= new WebSession(new TlsOptions(), proxiesLoopback: true);
        return _web.Send(new WebCall(method, url, login, _settings.Timeout) { Fill = fill }, transfer.Token);
    }

    private bool Exchange(Func<Transfer, bool> exchange, CancellationToken cancellation)
    {
        // Answers that each come just in time must not add up without end.
        if (Interlocked.Read(ref _lateTicks) > 2 * _settings.Timeout.Ticks)
            throw TooSlow();
        using var transfer = new Transfer(_settings.Timeout, cancellation);
        try
        {
            return exchange(transfer);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw TooSlow();
        }
        catch (HttpRequestException e)
        {
            throw new IOException(e.GetBaseException().Message, e);
        }
        catch (InvalidDataException)
        {
            throw new StrangeAnswer();
        }
        finally
        {
            Interlocked.Add(ref _lateTicks, Math.Max(0, (transfer.Delay - (_settings.Timeout / 5)).Ticks));
        }
    }

    private IOException TooSlow() =>
        new($"it is too slow ({ResultSettings.TimeoutVariable}: {Duration.Format(_settings.Timeout)})");
}
