using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Snab.EndToEnd.Remote;

/// <summary>
/// A web server on loopback for the folder <c>site</c> of a project. Its certificate is made here, is in
/// <c>cert.pem</c> and <c>key.pem</c>, and serves for a client too.
/// </summary>
internal sealed class Site : IDisposable
{
    private readonly Project _project;
    private readonly WebApplication _server;
    private readonly X509Certificate2 _certificate;

    public Site(Project project, bool wantsClientCertificate = false, X509Certificate2? certificate = null)
    {
        _project = project;
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        _certificate = certificate ?? SelfSigned(key);
        project.With("cert.pem", _certificate.ExportCertificatePem()).With("key.pem", key.ExportPkcs8PrivateKeyPem());
        var https = new HttpsConnectionAdapterOptions
        {
            ServerCertificate = _certificate,
            ClientCertificateMode = wantsClientCertificate
                ? ClientCertificateMode.RequireCertificate
                : ClientCertificateMode.NoCertificate,
            ClientCertificateValidation = (shown, _, _) => shown.Thumbprint == _certificate.Thumbprint,
        };
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, 0, listener => listener.UseHttps(https));
            kestrel.Listen(IPAddress.Loopback, 0);
        });
        _server = builder.Build();
        _server.Run(Answer);
        _server.StartAsync().GetAwaiter().GetResult();
        (Url, PlainUrl) = (_server.Urls.First(), _server.Urls.Last());
    }

    public string Url { get; }

    public string PlainUrl { get; }

    public string Host => new Uri(Url).Authority;

    public string CertificatePem => _certificate.ExportCertificatePem();

    /// <summary>For each request its path and query, and its login if it had one.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>Answers in place of the folder.</summary>
    public RequestDelegate? Replacement { get; set; }

    public void Stop() => _server.StopAsync(new CancellationToken(canceled: true)).GetAwaiter().GetResult();

    public void Dispose()
    {
        Stop();
        ((IDisposable)_server).Dispose();
        _certificate.Dispose();
    }

    private Task Answer(HttpContext http)
    {
        Requests.Enqueue($"{http.Request.Path}{http.Request.QueryString} {http.Request.Headers.Authorization}".Trim());
        if (Replacement is not null)
            return Replacement(http);
        var path = _project.PathOf("site" + http.Request.Path.Value);
        http.Response.StatusCode = File.Exists(path) ? 200 : 404;
        return File.Exists(path) ? http.Response.SendFileAsync(path) : Task.CompletedTask;
    }

    private static X509Certificate2 SelfSigned(ECDsa key)
    {
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        return request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
    }
}
