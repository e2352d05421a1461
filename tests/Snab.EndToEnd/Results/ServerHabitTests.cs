using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Snab.EndToEnd.Remote;

namespace Snab.EndToEnd.Results;

/// <summary>What real servers, and the proxies and buckets around them, do besides the plain API.</summary>
public sealed class ServerHabitTests : IDisposable
{
    private const string Twice = "snab all; rm -rf big small .snab ~/.cache; snab all; cat ~/runs";

    private readonly ConcurrentDictionary<string, byte[]> _stored = [];
    private readonly Project _project;
    private readonly Site _site;

    public ServerHabitTests()
    {
        SnabBinary.RunSliceIfOrdinary();
        _project = Project
            .WithSnabfile(
                """
                tasks:
                  all: [{task: big}, {task: small}]
                  big: {cache: true, sources: [in], generates: [big], cmds: ['echo big >> ~/runs; head -c 99999 /dev/urandom > big']}
                  small: {cache: true, sources: [in], generates: [small], cmds: ['echo small >> ~/runs; cp in small']}
                """
            )
            .With("in", "content");
        _site = new Site(_project) { Replacement = Store };
        _project.Environment["SSL_CERT_FILE"] = _project.PathOf("cert.pem");
        _project.Environment["SNAB_RESULTS"] = _site.Url;
        _project.Environment["SNAB_RESULTS_TOKEN"] = "the-token";
        _project.Environment["SNAB_RESULTS_TIMEOUT"] = "60s";
    }

    [Theory]
    [InlineData(301)]
    [InlineData(308)]
    public void A_redirect_within_the_server_keeps_the_token_and_the_upload(int status)
    {
        _project.Environment["SNAB_RESULTS"] += "/?teamId=a";
        _project.Environment["SNAB_RESULTS_TEAM"] = "b";
        _site.Replacement = http =>
            http.Request.Path.StartsWithSegments("/new")
                ? Store(http)
                : Answer(http, status, to: $"/new{http.Request.Path}{http.Request.QueryString}");
        _project.Shell(Twice).Is("big\nsmall").Lacks("cannot");
        Assert.All(_site.Requests, request =>
            Assert.EndsWith("?teamId=a&slug=b Bearer the-token", request, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_bucket_gets_no_token_and_its_403_is_a_miss()
    {
        using var bucket = new Site(_project);
        _project.Environment["SNAB_RESULTS"] = _site.PlainUrl;
        bucket.Replacement = http => _stored.ContainsKey(KeyOf(http)) ? Store(http) : Answer(http, 403);
        _site.Replacement = http =>
            http.Request.Method == "PUT" ? Store(http) : Answer(http, 302, to: bucket.Url + http.Request.Path);
        _project.Shell(Twice).Is("big\nsmall").Lacks("cannot");
        Assert.DoesNotContain(bucket.Requests, request => request.Contains("Bearer", StringComparison.Ordinal));
    }

    [Fact]
    public void No_redirect_leads_to_plain_HTTP()
    {
        _site.Replacement = http => Answer(http, 307, to: _site.PlainUrl + http.Request.Path);
        _project.Run("all").Is().Says("without encryption");
        Assert.Single(_site.Requests);
    }

    [Theory]
    [InlineData(429)]
    [InlineData(503)]
    public void A_busy_server_is_asked_again(int status)
    {
        _site.Replacement = http => _site.Requests.Count % 2 == 1 ? Answer(http, status) : Store(http);
        _project.Shell(Twice).Is("big\nsmall").Lacks("cannot");
    }

    [Fact]
    public void A_result_that_is_too_large_holds_no_other_back()
    {
        _site.Replacement = http => http.Request.ContentLength > 50_000 ? Answer(http, 413) : Store(http);
        _project.Shell(Twice).Is("big\nsmall\nbig").Says("413");
    }

    [Fact]
    public void A_local_hit_is_sent_once()
    {
        var uploads = 0;
        _site.Replacement = http =>
        {
            uploads += http.Request.Method == "PUT" ? 1 : 0;
            return Store(http);
        };
        _project.Shell("SNAB_RESULTS= snab small; for _ in 1 2; do rm small; snab small; done").Is().Lacks("cannot");
        Assert.Equal(1, uploads);
    }

    [Theory]
    [InlineData("application/json", """{"error": {"code": "x", "message": "Over the limit"}}""", "(Over the limit)")]
    [InlineData("application/xml", "<Error><Code>ExpiredToken</Code></Error>", "(ExpiredToken)")]
    [InlineData("text/plain", "No \e[2Jthe-token\nmore", "(No [2J***)")]
    [InlineData("text/html", "<html>", "401; check")]
    public void The_servers_reason_is_shown(string type, string body, string says)
    {
        _site.Replacement = http =>
        {
            (http.Response.StatusCode, http.Response.ContentType) = (401, type);
            return http.Response.WriteAsync(body);
        };
        _project.Run("all").Is().Says(says);
    }

    [Theory]
    [InlineData("http", "*", "")]
    [InlineData("http", "other, 127.0.0.0/8", "")]
    [InlineData("http", "127.0.0.1:1", "403")]
    [InlineData("ftp", "", "HTTPS_PROXY starts with ftp://")]
    public void The_proxy_is_taken_unless_excepted_and_its_password_is_not_shown(
        string scheme,
        string except,
        string says
    )
    {
        using var proxy = new Site(_project) { Replacement = http => Answer(http, 403) };
        _project.With("cert.pem", _site.CertificatePem);
        _project.Environment["HTTPS_PROXY"] = proxy.PlainUrl.Replace("http://", $"{scheme}://ann:hunter2@");
        _project.Environment["NO_PROXY"] = except;
        _project.Run("all").Is().Says(says).Lacks("hunter2");
        Assert.Equal(says == "" ? 2 : 0, _stored.Count);
    }

    [Fact]
    public void A_proxy_that_asks_gets_the_password()
    {
        ConcurrentQueue<string?> logins = [];
        using var proxy = new Site(_project);
        proxy.Replacement = http =>
        {
            logins.Enqueue(http.Request.Headers.ProxyAuthorization);
            http.Response.Headers.ProxyAuthenticate = "Basic realm=\"office\"";
            return Answer(http, 407);
        };
        _project.Environment["https_proxy"] = proxy.PlainUrl.Replace("http://", "ann:hunter%32/#@@");
        _project.Run("all").Is().Says("407: it wants another user and password").Lacks("hunter");
        Assert.Contains("Basic YW5uOmh1bnRlcjIvI0A=", logins);
    }

    public void Dispose()
    {
        _site.Dispose();
        _project.Dispose();
    }

    private static string KeyOf(HttpContext http) => Path.GetFileName(http.Request.Path.Value!);

    private static Task Answer(HttpContext http, int status, string? to = null)
    {
        (http.Response.StatusCode, http.Response.Headers.Location) = (status, to);
        return Task.CompletedTask;
    }

    private async Task Store(HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body);
        // As a firewall does.
        if (http.Request.Headers.UserAgent.Count == 0)
            http.Response.StatusCode = 403;
        else if (http.Request.Method == "PUT")
            _stored[KeyOf(http)] = body.ToArray();
        else if (_stored.TryGetValue(KeyOf(http), out var result))
            await http.Response.Body.WriteAsync(result);
        else
            http.Response.StatusCode = 404;
    }
}
