using System.Diagnostics.CodeAnalysis;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Snab.Core.Platform;

namespace Snab.Core.Loading.Remote;

/// <summary>Whom a download trusts, and whom it says that it is.</summary>
internal static class TlsOptions
{
    [SuppressMessage("Security", "CA5359", Justification = "This is what go-task's --insecure means.")]
    public static SslClientAuthenticationOptions Of(RemoteSettings settings)
    {
        var options = new SslClientAuthenticationOptions();
        if (settings.IsInsecure)
            options.RemoteCertificateValidationCallback = (_, _, _, _) => true;
        else if (settings.AuthorityFile is { } authority)
            options.CertificateChainPolicy = Load(authority, "--cacert", () => TrustingOnly(authority));
        if (settings.ClientFiles is var (certificate, key))
            options.ClientCertificateContext = Load(certificate, "--cert and --cert-key", () =>
                Client(certificate, key)
            );
        return options;
    }

    private static X509ChainPolicy TrustingOnly(string path)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.ImportFromPemFile(path);
        return policy.CustomTrustStore.Count > 0 ? policy : throw new CryptographicException("it holds no certificate");
    }

    private static SslStreamCertificateContext Client(string path, string keyPath)
    {
        var certificate = X509Certificate2.CreateFromPemFile(path, keyPath);
        // Windows cannot use a key that is only in memory.
        if (ThisSystem.IsWindows)
            certificate = X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);
        X509Certificate2Collection chain = [];
        chain.ImportFromPemFile(path);
        return SslStreamCertificateContext.Create(certificate, chain, offline: true);
    }

    private static T Load<T>(string path, string flags, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (Exception e)
            when (e is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new SnabException(
                FailureKind.Other,
                $"cannot use {path}: {e.Message}",
                hint: $"give {flags} unencrypted PEM"
            );
        }
    }
}
