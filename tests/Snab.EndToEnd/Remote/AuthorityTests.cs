using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Snab.EndToEnd.Remote;

/// <summary>A company often hands out its issuing authority, and not the root above that.</summary>
public class AuthorityTests
{
    [Theory]
    [InlineData("--cacert", "sound", "")]
    [InlineData("SSL_CERT_FILE", "sound", "")]
    [InlineData("--cacert", "from a namesake", "certificate")]
    [InlineData("SSL_CERT_FILE", "from a namesake", "certificate")]
    [InlineData("--cacert", "expired", "NotTimeValid")]
    [InlineData("--cacert", "for another host", "not for this host")]
    public void An_issuing_authority_vouches_for_its_sound_certificates(string way, string kind, string says)
    {
        using var root = Issue("CN=root", null);
        using var issuer = Issue("CN=issuer", root);
        using var namesake = Issue("CN=issuer", root);
        var leaf = Issue(
            "CN=server",
            kind == "from a namesake" ? namesake : issuer,
            IPAddress.Parse(kind == "for another host" ? "127.0.0.2" : "127.0.0.1"),
            days: kind == "expired" ? -1 : 1
        );
        using var project = new Project()
            .With("issuer.pem", issuer.ExportCertificatePem())
            .With("site/lib.yml", "{version: 3, tasks: {hi: echo hi}}");
        using var site = new Site(project, certificate: leaf);
        project.Environment[way == "--cacert" ? "TASK_REMOTE_CACERT" : way] = project.PathOf("issuer.pem");
        var outcome = project.Run("--yes", "-t", $"{site.Url}/lib.yml", "hi");
        _ = says == "" ? outcome.Is("hi") : outcome.Fails(103, says);
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? signer, IPAddress? host = null, int days = 2)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(name, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(host is null, false, 0, true));
        if (host is not null)
        {
            var names = new SubjectAlternativeNameBuilder();
            names.AddIpAddress(host);
            request.CertificateExtensions.Add(names.Build());
        }
        using var signersKey = signer?.GetECDsaPrivateKey();
        using var signed = request.Create(
            signer?.SubjectName ?? request.SubjectName,
            X509SignatureGenerator.CreateForECDsa(signersKey ?? key),
            DateTimeOffset.Now.AddDays(-2),
            DateTimeOffset.Now.AddDays(days),
            RandomNumberGenerator.GetBytes(8)
        );
        return signed.CopyWithPrivateKey(key);
    }
}
