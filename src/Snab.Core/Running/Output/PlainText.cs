using Snab.Core.Processes;

namespace Snab.Core.Running.Output;

/// <summary>Takes a terminal's escape sequences, such as colours, out of a stream. See ECMA-48, section 5.</summary>
internal sealed class PlainText(ByteSink sink)
{
    private const byte Escape = 0x1B;
    private const byte Bell = 7;

    private State _state;

    private enum State
    {
        Text,
        AfterEscape,
        ControlSequence,
        ControlString,
    }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        var (plain, count) = (new byte[bytes.Length], 0);
        foreach (var next in bytes)
        {
            if (_state == State.Text && next != Escape)
                plain[count++] = next;
            _state = (_state, (char)next) switch
            {
                (_, (char)Escape) => State.AfterEscape,
                (State.AfterEscape, '[') => State.ControlSequence,
                (State.AfterEscape, ']' or 'P' or '_') => State.ControlString,
                (State.AfterEscape, >= ' ' and <= '/') or (State.ControlSequence, >= ' ' and <= '?') => _state,
                (State.ControlString, not (char)Bell) => _state,
                _ => State.Text,
            };
        }
        sink(plain.AsSpan(0, count));
    }
}
