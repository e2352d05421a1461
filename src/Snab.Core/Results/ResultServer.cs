using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using Blake3;
using Snab.Core.Notation;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>The server is there, and says no.</summary>
internal sealed class ServerRefusal(string message) : IOException(message);

/// <summary>The server says yes, and gives something else, such as a login page.</summary>
internal sealed class StrangeAnswer() : IOException($"its answer is no result; check {ResultSettings.PlaceVariable}");

/// <summary>A server of Turborepo's Remote Cache API. An artifact is an entry, compressed with gzip.</summary>
internal sealed class ResultServer : ISharedStore
{
    private const int Megabyte = 1_000_000;

    // One client serves all runs of a watch or a session. Over plain HTTP neither a proxy nor a redirect may lead off this machine.
    private static HttpClient? _plainClient;
    private static HttpClient? _secureClient;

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

    private HttpClient Client =>
        _url.Scheme == "http"
            ? _plainClient ??= NewClient(isSecure: false)
            : _secureClient ??= NewClient(isSecure: true);

    public bool Has(string key, CancellationToken cancellation) =>
        Exchange(
            transfer =>
            {
                using var response = Ask(HttpMethod.Head, key, transfer);
                return IsHit(response);
            },
            cancellation
        );

    public bool Fetch(string key, Action<Stream> take, CancellationToken cancellation) =>
        Exchange(
            transfer =>
            {
                using var response = Ask(HttpMethod.Get, key, transfer);
                if (!IsHit(response))
                    return false;
                if (response.Content.Headers.ContentLength == 0)
                    throw new StrangeAnswer();
                var body = response.Content.ReadAsStreamAsync(transfer.Token).GetAwaiter().GetResult();
                using var entry = new GZipStream(transfer.Watching(body), CompressionMode.Decompress);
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
        body.Position = 0;
        var size = body.Length;
        try
        {
            Put(key, body, Convert.ToBase64String(signature), cancellation);
        }
        // A server that refuses a large body may hang up before its answer is read.
        catch (IOException e)
            when (e.InnerException is HttpRequestException { InnerException: IOException } && size > Megabyte)
        {
            throw new ServerRefusal($"{e.Message}; the result's {size / Megabyte} MB may be more than it takes");
        }
    }

    private void Put(string key, Stream body, string tag, CancellationToken cancellation)
    {
        _ = Exchange(
            transfer =>
            {
                using var response = Ask(HttpMethod.Put, key, transfer, request =>
                {
                    request.Content = new StreamContent(transfer.Watching(body));
                    request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/octet-stream");
                    // A server that is set up for signed artifacts serves none that came without a tag.
                    request.Headers.Add("x-artifact-tag", tag);
                });
                return response.IsSuccessStatusCode ? true : throw Refusal(response);
            },
            cancellation
        );
    }

    private static HttpClient NewClient(bool isSecure) =>
        new(
            new SocketsHttpHandler
            {
                UseProxy = isSecure,
                AllowAutoRedirect = isSecure,
                UseCookies = false,
            }
        )
        {
            Timeout = Timeout.InfiniteTimeSpan,
        };

    private static bool IsHit(HttpResponseMessage response) =>
        response.StatusCode switch
        {
            HttpStatusCode.OK when response.Content.Headers.ContentType?.MediaType == "text/html" =>
                throw new StrangeAnswer(),
            HttpStatusCode.OK => true,
            HttpStatusCode.NotFound => false,
            _ => throw Refusal(response),
        };

    private static ServerRefusal Refusal(HttpResponseMessage response)
    {
        var hint = response.StatusCode switch
        {
            HttpStatusCode.BadRequest => $"; check {ResultSettings.TeamVariable} and {ResultSettings.TokenVariable}",
            HttpStatusCode.Forbidden when response.RequestMessage?.Method == HttpMethod.Put =>
                $"; check {ResultSettings.TokenVariable}, or set {ResultSettings.ReadOnlyVariable}=1",
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden => $"; check {ResultSettings.TokenVariable}",
            HttpStatusCode.RequestEntityTooLarge => "; the result is larger than it takes",
            _ => "",
        };
        return new ServerRefusal($"it answered {(int)response.StatusCode}{hint}");
    }

    private HttpResponseMessage Ask(
        HttpMethod method,
        string key,
        Transfer transfer,
        Action<HttpRequestMessage>? fill = null
    )
    {
        var query = _settings.Team is { } team ? $"?slug={Uri.EscapeDataString(team)}" : "";
        var start = $"{_url.Scheme}://{_url.Authority}{_url.AbsolutePath.TrimEnd('/')}";
        using var request = new HttpRequestMessage(method, $"{start}/v8/artifacts/{key}{query}");
        if (_settings.Token is { } token)
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", token);
        fill?.Invoke(request);
        return Client
            .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, transfer.Token)
            .GetAwaiter()
            .GetResult();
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
