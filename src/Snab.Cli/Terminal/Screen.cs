using Spectre.Console;
using Spectre.Console.Rendering;

namespace Snab.Cli.Terminal;

/// <summary>Spectre.Console on snab's own streams and keyboard.</summary>
internal sealed class Screen : IAnsiConsole
{
    private readonly IAnsiConsole _inner;
    private readonly IAnsiConsoleInput? _keyboard;

    public Screen(StandardStream stream, Keyboard? keyboard = null)
    {
        var hasColor = Style.For(stream).HasColor;
        _keyboard = keyboard;
        _inner = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = hasColor || keyboard is not null ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem = hasColor ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
                Interactive = InteractionSupport.Yes,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
                Out = new StreamOutput(stream),
            }
        );
    }

    public Profile Profile => _inner.Profile;

    public IAnsiConsoleCursor Cursor => _inner.Cursor;

    public IAnsiConsoleInput Input => _keyboard ?? _inner.Input;

    public IExclusivityMode ExclusivityMode => _inner.ExclusivityMode;

    public RenderPipeline Pipeline => _inner.Pipeline;

    /// <summary>A file's or a caller's text, made safe for Spectre's markup and for the terminal.</summary>
    public static string Plain(string text) => Markup.Escape(DiagnosticRenderer.Printable(text));

    public void Clear(bool home) => _inner.Clear(home);

    public void Write(IRenderable renderable) => _inner.Write(renderable);

    public void WriteAnsi(Action<AnsiWriter> action) => _inner.WriteAnsi(action);

    private sealed class StreamOutput(StandardStream stream) : TextWriter, IAnsiConsoleOutput
    {
        private readonly StringBuilder _pending = new();

        public TextWriter Writer => this;

        public bool IsTerminal => true;

        public int Width => stream.Width;

        public int Height => stream.Height;

        public override Encoding Encoding => Encoding.UTF8;

        public void SetEncoding(Encoding encoding) { }

        public override void Write(char value) => Write(value.ToString());

        // Half of a surrogate pair waits for its other half.
        public override void Write(string? value)
        {
            if (_pending.Append(value) is [.., var last] && char.IsHighSurrogate(last))
                return;
            stream.TryWrite(_pending.ToString());
            _pending.Clear();
        }
    }
}
