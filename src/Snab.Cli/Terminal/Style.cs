namespace Snab.Cli.Terminal;

/// <summary>Colour for one stream, or none off a terminal and under <c>NO_COLOR</c>.</summary>
internal readonly record struct Style(bool HasColor)
{
    /// <summary>Settles it for every stream, on a terminal or not.</summary>
    public static bool? Forced { get; set; }

    public static Style For(StandardStream stream) =>
        new(Forced ?? (stream.CanRedraw && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))));

    public string Bold(string text) => Paint("1", text);

    public string Dim(string text) => Paint("2", text);

    public string Red(string text) => Paint("31", text);

    public string Green(string text) => Paint("32", text);

    public string Yellow(string text) => Paint("33", text);

    public string Magenta(string text) => Paint("35", text);

    public string Cyan(string text) => Paint("36", text);

    /// <summary>One of several colours that tell things apart. Red is left out, since it means a failure.</summary>
    public string Nth(int index, string text) => Paint($"{(index / 5 % 2 == 0 ? 3 : 9)}{"63254"[index % 5]}", text);

    private string Paint(string code, string text) => HasColor && text != "" ? $"\e[{code}m{text}\e[0m" : text;
}
