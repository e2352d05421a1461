using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Snab.Core.Templates.Go;
using Snab.Core.Yaml;
using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

internal static class EncodingFunctions
{
    private const string Base32Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

    public static readonly FunctionTable Table = new()
    {
        { "html", 0, Any, a => string.Concat(TextFunctions.Print(a).Select(EscapeHtml)) },
        { "js", 0, Any, a => string.Concat(TextFunctions.Print(a).Select(EscapeJavaScript)) },
        { "b64enc", 1, a => Convert.ToBase64String(Bytes(a)) },
        { "b64dec", 1, a => FromBase64(a.Text(0)) },
        { "b32enc", 1, a => ToBase32(Bytes(a)) },
        { "b32dec", 1, a => FromBase32(a.Text(0)) },
        { "sha1sum", 1, Sha1 },
        { "sha256sum", 1, a => Convert.ToHexStringLower(SHA256.HashData(Bytes(a))) },
        { "adler32sum", 1, a => Adler32(Bytes(a)) },
        { "toJson mustToJson", 1, a => GoJson.Write(a[0], indent: false, escapeHtml: true) },
        { "toPrettyJson mustToPrettyJson", 1, a => GoJson.Write(a[0], indent: true, escapeHtml: true) },
        { "toRawJson mustToRawJson", 1, a => GoJson.Write(a[0], indent: false, escapeHtml: false) },
        { "fromJson", 1, a => NullOnFault(() => GoJson.Read(a.Text(0))) },
        { "mustFromJson", 1, a => GoJson.Read(a.Text(0)) },
        { "toYaml mustToYaml", 1, a => GoYaml.Write(a[0]) },
        { "fromYaml", 1, a => NullOnFault(() => FromYaml(a.Text(0))) },
        { "mustFromYaml", 1, a => FromYaml(a.Text(0)) },
        { "spew", 1, a => $"({GoFormat.TypeName(a[0])}) {GoJson.Write(a[0], indent: true, escapeHtml: false)}\n" },
    };

    private static byte[] Bytes(Arguments a) => Encoding.UTF8.GetBytes(a.Text(0));

    [SuppressMessage("Security", "CA5350", Justification = "The template asks for SHA-1 by name.")]
    private static string Sha1(Arguments a) => Convert.ToHexStringLower(SHA1.HashData(Bytes(a)));

    private static object? NullOnFault(Func<object?> read)
    {
        try
        {
            return read();
        }
        catch (TemplateException)
        {
            return null;
        }
    }

    private static object? FromYaml(string text)
    {
        try
        {
            return YamlReader.Read(new SourceFile("", text)).ToData();
        }
        catch (SnabException e)
        {
            throw new TemplateException(e.Message);
        }
    }

    private static string EscapeHtml(char c) =>
        c switch
        {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' or '\'' => $"&#{(int)c};",
            _ => c.ToString(),
        };

    private static string EscapeJavaScript(char c) =>
        c switch
        {
            '\\' or '\'' or '"' => $"\\{c}",
            '<' or '>' or '&' or '=' or < ' ' or '\u2028' or '\u2029' => $"\\u{(int)c:X4}",
            _ => c.ToString(),
        };

    // slim-sprig gives the error's text as the result.
    private static string FromBase64(string text)
    {
        var bytes = new byte[text.Length];
        return Convert.TryFromBase64String(text, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length)
            : "illegal base64 data";
    }

    private static string ToBase32(byte[] bytes)
    {
        var digits = Regroup(bytes.Select(b => (int)b), from: 8, to: 5, pad: true).Select(digit => Base32Digits[digit]);
        return string.Concat(digits).PadRight((bytes.Length + 4) / 5 * 8, '=');
    }

    private static string FromBase32(string text)
    {
        var digits = text.TrimEnd('=').Select(c => Base32Digits.IndexOf(c)).ToList();
        return digits.Contains(-1) || text.Length % 8 != 0
            ? "illegal base32 data"
            : Encoding.UTF8.GetString([.. Regroup(digits, from: 5, to: 8, pad: false).Select(b => (byte)b)]);
    }

    private static IEnumerable<int> Regroup(IEnumerable<int> groups, int from, int to, bool pad)
    {
        var (pending, bits, mask) = (0, 0, (1 << to) - 1);
        foreach (var group in groups)
        {
            for ((pending, bits) = ((pending << from) | group, bits + from); bits >= to; )
                yield return (pending >> (bits -= to)) & mask;
        }
        if (pad && bits > 0)
            yield return (pending << (to - bits)) & mask;
    }

    private static string Adler32(byte[] bytes)
    {
        const uint Modulus = 65521;
        uint low = 1,
            high = 0;
        foreach (var b in bytes)
            high = (high + (low = (low + b) % Modulus)) % Modulus;
        return $"{(high << 16) | low}";
    }
}
