using Snab.Core.Http;

namespace Snab.Tests.Loading;

/// <summary>These only match texts, and send nothing.</summary>
public class ProxyTests
{
    [Theory]
    [InlineData("*", "a.test", true)]
    [InlineData("corp.test", "corp.test", true)]
    [InlineData("CORP.test", "a.corp.test.", true)]
    [InlineData(".corp.test", "corp.test", true)]
    [InlineData("*.corp.test", "a.b.corp.test", true)]
    [InlineData("corp.test", "mycorp.test", false)]
    [InlineData("corp.test:443", "corp.test", true)]
    [InlineData("corp.test:443", "corp.test:8443", false)]
    [InlineData(".", "corp.test", false)]
    [InlineData("192.0.2.0/25", "192.0.2.9", true)]
    [InlineData("192.0.2.7/25", "192.0.2.9", true)]
    [InlineData("192.0.2.0/25", "192.0.2.200", false)]
    [InlineData("192.0.2.0/25", "corp.test", false)]
    [InlineData("2.9", "192.0.2.9", false)]
    [InlineData("192.0.2.9:443", "192.0.2.9", true)]
    [InlineData("::1", "[::1]", true)]
    [InlineData("[::1]:443", "[::1]", true)]
    [InlineData("[::1]:80", "[::1]", false)]
    [InlineData("2001:db8::/32", "[2001:db8::5]", true)]
    public void An_entry_of_NO_PROXY_is_a_domain_an_address_or_a_range(string entry, string host, bool covers) =>
        Assert.Equal(covers, Proxies.Covers(entry, new Uri($"https://{host}/")));
}
