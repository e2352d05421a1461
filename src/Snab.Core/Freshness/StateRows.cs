using Snab.Core.Platform;

namespace Snab.Core.Freshness;

internal sealed record StateRow(string Kind, string Name, string Hash = "");

/// <summary>
/// The form of the files of state: a line, and then rows whose fields each end in a zero byte. A secret in a name is
/// stored as a mark, which only a run that knows the secret can read.
/// </summary>
internal sealed class StateRows(List<string> secrets)
{
    private const char Fence = '\u0001';

    /// <summary>The first line and what follows it. Null when the file cannot be read.</summary>
    public (string Line, string Body)? Read(string? path)
    {
        if (path is null || FileBytes.Tail(path, Array.MaxLength) is not { } bytes)
            return null;
        var text = secrets.Aggregate(OsText.Decode(bytes), (revealed, secret) =>
            revealed.Replace(MarkOf(secret), secret)
        );
        return text.Split('\n', 2) is [var line, var body] ? (line, body) : null;
    }

    /// <summary>Leaves out the rows with a secret that this run does not know.</summary>
    public static List<StateRow> Parse(string body)
    {
        var fields = body.Split('\0');
        List<StateRow> rows = new(fields.Length / 3);
        for (var at = 0; at + 3 < fields.Length; at += 3)
        {
            if (!IsHidden(fields[at + 1]))
                rows.Add(new StateRow(fields[at], fields[at + 1], fields[at + 2]));
        }
        return rows;
    }

    public static bool IsHidden(string name) => name.Contains(Fence);

    public void Write(Stream stream, string line, IEnumerable<StateRow> rows)
    {
        var buffered = new BufferedStream(stream, 32 * 1024);
        var bytes = new byte[1024];
        void Field(string text)
        {
            if (bytes.Length < text.Length * 3)
                bytes = new byte[text.Length * 3];
            buffered.Write(bytes, 0, OsText.Encode(text, bytes));
            buffered.WriteByte(0);
        }

        buffered.Write(OsText.Encode(line + "\n"));
        foreach (var (kind, name, hash) in rows)
        {
            Field(kind);
            Field(secrets.Count == 0 ? name : Hidden(name));
            Field(hash);
        }
        buffered.Flush();
    }

    private string Hidden(string name) =>
        secrets.Aggregate(name, (hidden, secret) => hidden.Replace(secret, MarkOf(secret)));

    private static string MarkOf(string secret) => $"{Fence}{Input.Trace(secret)}{Fence}";
}
