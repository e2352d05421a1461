using System.Threading.Channels;
using ModelContextProtocol.Protocol;

namespace Snab.Cli.Mcp;

/// <summary>
/// One message to a line. The SDK's own transport does not tell when stdin ends, and then drops the answers to what it
/// has read already.
/// </summary>
internal sealed class StdioTransport : ITransport
{
    private readonly Channel<JsonRpcMessage> _received = Channel.CreateUnbounded<JsonRpcMessage>();
    private readonly Action _onClientGone;

    public StdioTransport(Action onClientGone)
    {
        _onClientGone = onClientGone;
        Workers.Start(() =>
        {
            Failure = Workers.Catch(ReadAll);
            LoseClient();
        });
    }

    /// <summary>Why stdin could not be read to its end.</summary>
    public Exception? Failure { get; private set; }

    public string? SessionId => null;

    public ChannelReader<JsonRpcMessage> MessageReader => _received.Reader;

    public Task SendMessageAsync(JsonRpcMessage message, CancellationToken cancellationToken = default)
    {
        Send(MessageLines.Of(message));
        return Task.CompletedTask;
    }

    /// <summary>The server then ends, once it has answered what came before.</summary>
    public void StopReceiving() => _received.Writer.TryComplete();

    public ValueTask DisposeAsync()
    {
        StopReceiving();
        return ValueTask.CompletedTask;
    }

    private void ReadAll()
    {
        var buffer = new byte[64 * 1024];
        using var line = new MemoryStream();
        while (Streams.ReadInput(buffer) is > 0 and var count)
        {
            foreach (var part in buffer.AsSpan(0, count).Split((byte)'\n'))
            {
                if (line.Length <= MessageLines.MaxBytes)
                    line.Write(buffer.AsSpan(part));
                if (part.End.Value < count)
                    Receive(line);
            }
        }
        Receive(line);
    }

    private void Receive(MemoryStream bytes)
    {
        var line = Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length).TrimStart('\uFEFF');
        if (bytes.Length > MessageLines.MaxBytes)
            Send(MessageLines.TooLarge(line));
        else if (MessageLines.Parse(line) is { } message)
            _received.Writer.TryWrite(message);
        else if (!string.IsNullOrWhiteSpace(line))
            Send(MessageLines.Rejection(line));
        bytes.SetLength(0);
    }

    private void Send(string json)
    {
        try
        {
            Streams.Out.Write(json + "\n");
        }
        catch (Exception e) when (e is ReaderGoneException or IOException)
        {
            LoseClient();
        }
    }

    private void LoseClient()
    {
        _onClientGone();
        StopReceiving();
    }
}
