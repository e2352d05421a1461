using System.Diagnostics.CodeAnalysis;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Snab.Core.Platform;

namespace Snab.Core.Http;

/// <summary>Whom a request trusts, and whom it says that it is.</summary>
internal sealed record TlsOptions
{
    /// <summary>Allow plain HTTP, and any certificate.</summary>
    public bool IsInsecure { get; init; }

    /// <summary>The authorities to trust in place of the system's.</summary>
    public string? AuthorityFile { get; init; }

    public (string Certificate, string Key)? ClientFiles { get; init; }

    [SuppressMessage("Security", "CA5359", Justification = "This is what go-task's --insecure means.")]
    public SslClientAuthenticationOptions Load()
    {
        var options = new SslClientAuthenticationOptions();
        if (IsInsecure)
            options.RemoteCertificateValidationCallback = (_, _, _, _) => true;
        else if (AuthorityFile is { } file)
        {
            var trusted = Load(file, "--cacert", Authorities);
            options.RemoteCertificateValidationCallback = (_, shown, chain, errors) =>
                Verify(shown, chain, errors, trusted);
        }
        else if (Environment.GetEnvironmentVariable("SSL_CERT_FILE") is { } extra && File.Exists(extra))
        {
            options.RemoteCertificateValidationCallback = (_, shown, chain, errors) =>
                errors == SslPolicyErrors.None
                || Verify(shown, chain, errors, Load(extra, "SSL_CERT_FILE", Authorities));
        }
        if (ClientFiles is var (certificate, key))
            options.ClientCertificateContext = Load(certificate, "--cert and --cert-key", path => Client(path, key));
        return options;
    }

    /// <summary>As in curl and Go, a chain may end at any trusted certificate. .NET would want a root.</summary>
    private static bool Verify(
        X509Certificate? shown,
        X509Chain? chain,
        SslPolicyErrors errors,
        X509Certificate2Collection trusted
    )
    {
        const X509ChainStatusFlags LacksRoot = X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot;
        var isForThisHost = !errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch);
        if (!isForThisHost || shown is not X509Certificate2 certificate || chain is null)
            throw new AuthenticationException("its certificate is not for this host");
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(trusted);
        _ = chain.Build(certificate);
        foreach (var link in chain.ChainElements)
        {
            foreach (var fault in link.ChainElementStatus.Where(fault => (fault.Status & ~LacksRoot) != 0))
                throw new AuthenticationException($"its certificate is not valid: {fault.Status}");
            if (trusted.Any(one => one.RawDataMemory.Span.SequenceEqual(link.Certificate.RawDataMemory.Span)))
                return true;
        }
        throw new AuthenticationException($"its certificate is from {certificate.Issuer}, which is not trusted");
    }

    private static X509Certificate2Collection Authorities(string path)
    {
        X509Certificate2Collection found = [];
        found.ImportFromPemFile(path);
        return found.Count > 0 ? found : throw new CryptographicException("it holds no certificate");
    }

    private static SslStreamCertificateContext Client(string path, string keyPath)
    {
        var certificate = X509Certificate2.CreateFromPemFile(path, keyPath);
        // Windows cannot use a key that is only in memory.
        if (ThisSystem.IsWindows)
            certificate = X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);
        return SslStreamCertificateContext.Create(certificate, Authorities(path), offline: true);
    }

    private static T Load<T>(string path, string flags, Func<string, T> load)
    {
        try
        {
            return load(path);
        }
        catch (Exception e)
            when (e is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Refusal($"cannot use {path}: {e.Message}", $"give {flags} unencrypted PEM");
        }
    }
}
