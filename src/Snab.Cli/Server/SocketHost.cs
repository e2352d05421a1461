using System.Net.WebSockets;

namespace Snab.Cli.Server;

/// <summary>Sends a run's output and messages to a client as text frames. A slow client slows the cmds down.</summary>
internal sealed class SocketHost : IRunHost
{
    private const int MaxFrameLength = 64 * 1024;

    private readonly WebSocket _socket;
    private readonly EventWording _wording;
    private readonly int _linesPerFrame;
    private readonly StringBuilder _frame = new();
    private int _lines;

    public SocketHost(WebSocket socket, EventWording wording, int linesPerFrame) =>
        (_socket, _wording, _linesPerFrame, Stdout, Stderr) = (socket, wording, linesPerFrame, Decoding(), Decoding());

    public bool SharesStreams => false;

    public ByteSink Stdout { get; }

    public ByteSink Stderr { get; }

    public IPrompter? Prompter => null;

    public void Report(RunEvent happened)
    {
        if (_wording.Describe(happened) is { } line)
            Add(line + "\n");
    }

    public void Flush()
    {
        lock (_frame)
        {
            try
            {
                var bytes = Encoding.UTF8.GetBytes(_frame.ToString());
                if (bytes.Length > 0)
                    _socket
                        .SendAsync(bytes, WebSocketMessageType.Text, endOfMessage: true, default)
                        .GetAwaiter()
                        .GetResult();
            }
            catch (Exception e)
                when (e is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException)
            {
                // The connection sees that the client has gone, and ends the run.
            }
            _frame.Clear();
            _lines = 0;
        }
    }

    // A text frame must be whole UTF-8, and a read may end inside a character.
    private ByteSink Decoding()
    {
        var decoder = Encoding.UTF8.GetDecoder();
        return bytes =>
        {
            var text = new char[bytes.Length + 2];
            lock (_frame)
                Add(text.AsSpan(0, decoder.GetChars(bytes, text, flush: false)));
        };
    }

    private void Add(ReadOnlySpan<char> text)
    {
        lock (_frame)
        {
            while (_linesPerFrame > 0 && text.IndexOf('\n') is >= 0 and var end)
            {
                _frame.Append(text[..(end + 1)]);
                text = text[(end + 1)..];
                if (++_lines >= _linesPerFrame)
                    Flush();
            }
            if (_frame.Append(text).Length >= MaxFrameLength || _linesPerFrame <= 0)
                Flush();
        }
    }
}
