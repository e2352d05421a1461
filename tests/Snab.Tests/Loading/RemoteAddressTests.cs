using Snab.Core.Loading.Remote;

namespace Snab.Tests.Loading;

public class RemoteAddressTests
{
    private static readonly string[] Parts =
    [
        "/",
        "//",
        "..",
        ".",
        "a",
        "b.git",
        ".yml",
        "?",
        "&",
        "=",
        "ref=",
        "#",
        ":",
        "%",
        "%2F",
        " ",
        "é",
        "[",
        "]",
        "-",
        "\\",
    ];

    [Theory]
    [InlineData("https://h/a/b.yml?token=t", "../c.yml", "https://h/c.yml")]
    [InlineData("https://h/a/b.yml", "/c.yml?ref=x", "https://h/c.yml?ref=x")]
    [InlineData("https://h/r.git//a/b.yml?ref=x", "./c/d.yml", "https://h/r.git//a/c/d.yml?ref=x")]
    [InlineData("git@h:o/r.git//b.yml", "c.yml", "git@h:o/r.git//c.yml")]
    [InlineData("git@h:o/r.git//b.yml", "../c.yml", null)]
    public void A_relative_include_starts_from_its_file(string file, string path, string? whole) =>
        Assert.Equal(whole, RemoteAddress.Parse(file)!.Resolve(path)?.Url);

    [Theory]
    [InlineData("a: \"http://o'b:pw@h/l.yml\"", "a: \"http://******@h/l.yml\"")]
    [InlineData("a: 'http://u:p w@h/l.yml'", "a: 'http://*****@h/l.yml'")]
    [InlineData("curl http://h:80 -d a@b", "curl http://h:80 -d a@b")]
    [InlineData("a: 'https://u:p@h/x?k=v&ref=m'", "a: 'https://***@h/x?k=*&ref=m'")]
    [InlineData("https://u:p/q@h/x, https://t@h", "https://*****@h/x, https://*@h")]
    [InlineData("https://h:80/pkg@1/x?k={{.K}}", "https://h:80/pkg@1/x?k={{.K}}")]
    public void A_quoted_line_hides_credentials(string line, string shown) =>
        Assert.Equal(shown, RemoteAddress.MaskIn(line));

    [Theory]
    [InlineData("via 'http://u:p@q'/r@h:1/' to https://t@h", "via 'http://***@h:1/' to https://***@h")]
    [InlineData("ssh://git@h/r ssh://u:p@h https://h:80/pkg@1", "ssh://git@h/r ssh://***@h https://h:80/pkg@1")]
    public void A_message_hides_credentials(string message, string shown) =>
        Assert.Equal(shown, RemoteAddress.MaskLogins(message));

    [Fact]
    public void No_address_throws_or_shows_its_credentials()
    {
        var random = new Random(1);
        string Noise() => string.Concat(random.GetItems(Parts, random.Next(6)));
        var parsed = 0;
        for (var i = 0; i < 20_000; i++)
        {
            var scheme = random.GetItems(["https", "http", "ssh", "git"], 1)[0];
            if (RemoteAddress.Parse($"{scheme}://ann:hunter2@host{Noise()}/{Noise()}") is not { } address)
                continue;
            parsed++;
            var inner = address.Resolve(Noise());
            Assert.DoesNotContain(
                "hunter2",
                $"{address} {address.Url} {address.Repository} {address.Inside("x")} {inner}"
            );
            Assert.True(inner is null || inner.Credentials == "" || inner.Host == address.Host);
        }
        Assert.InRange(parsed, 5000, 20_000);
    }
}
