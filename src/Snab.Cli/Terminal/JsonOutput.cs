using System.Text.Encodings.Web;
using System.Text.Json;

namespace Snab.Cli.Terminal;

internal static class JsonOutput
{
    /// <summary>Prints one object.</summary>
    public static void Print(Action<Utf8JsonWriter> writeMembers) => Streams.Out.Write(Object(writeMembers) + "\n");

    public static string Object(Action<Utf8JsonWriter> writeMembers, bool isIndented = true) =>
        Build(json => json.WriteObject(() => writeMembers(json)), isIndented);

    public static string Build(Action<Utf8JsonWriter> write, bool isIndented = true)
    {
        using var bytes = new MemoryStream();
        var options = new JsonWriterOptions
        {
            Indented = isIndented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(bytes, options))
            write(json);
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    public static void WriteObject(this Utf8JsonWriter json, Action writeMembers)
    {
        json.WriteStartObject();
        writeMembers();
        json.WriteEndObject();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write) =>
        json.WriteArray(name, items, item => json.WriteObject(() => write(item)));

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items) =>
        json.WriteArray(name, items, json.WriteStringValue);

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, int? number)
    {
        if (number is null)
            json.WriteNull(name);
        else
            json.WriteNumber(name, number.Value);
    }
}
