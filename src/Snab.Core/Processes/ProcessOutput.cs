using System.Buffers;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>The pipes for a process's stdout and stderr. Streams that go to the same sink share one.</summary>
internal sealed unsafe class ProcessOutput : IDisposable
{
    private const int BufferSize = 64 * 1024;
    private const int RoundMilliseconds = 100;

    private readonly bool _sharesPipe;
    private OutputPipe? _stdout;
    private OutputPipe? _stderr;

    public ProcessOutput(ProcessContext context)
    {
        _sharesPipe = context.Stderr == context.Stdout;
        try
        {
            _stdout = context.Stdout is null ? null : new OutputPipe(context.SeesTerminal.Stdout);
            _stderr = context.Stderr is null || _sharesPipe ? null : new OutputPipe(context.SeesTerminal.Stderr);
        }
        catch (IOException)
        {
            Dispose();
            throw;
        }
    }

    private ProcessOutput(OutputPipe? stdout, OutputPipe? stderr) => (_stdout, _stderr) = (stdout, stderr);

    public int? StdoutEnd => _stdout?.WriteEnd;

    public int? StderrEnd => (_sharesPipe ? _stdout : _stderr)?.WriteEnd;

    /// <summary>Something may still write.</summary>
    public bool IsOpen => _stdout?.ReadEnd >= 0 || _stderr?.ReadEnd >= 0;

    /// <summary>Copies until every writer has gone, or until <paramref name="isOver"/>, which is asked once a round.</summary>
    public void Copy(ByteSink? stdout, ByteSink? stderr, Func<bool> isOver)
    {
        _stdout?.CloseWriteEnd();
        _stderr?.CloseWriteEnd();
        var buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        var entries = stackalloc PollEntry[2];
        for (var roundEnd = Environment.TickCount64 + RoundMilliseconds; IsOpen; )
        {
            // poll passes over a negative descriptor.
            entries[0] = new PollEntry(_stdout?.ReadEnd ?? -1, Libc.Readable);
            entries[1] = new PollEntry(_stderr?.ReadEnd ?? -1, Libc.Readable);
            _ = Libc.poll(entries, 2, RoundMilliseconds);
            if (entries[0].Happened != 0)
                _stdout!.CopyOnce(buffer, stdout!);
            if (entries[1].Happened != 0)
                _stderr!.CopyOnce(buffer, stderr!);
            if (Environment.TickCount64 < roundEnd)
                continue;
            if (isOver())
                break;
            roundEnd = Environment.TickCount64 + RoundMilliseconds;
        }
        _stdout?.CopyWaiting(buffer, stdout!);
        _stderr?.CopyWaiting(buffer, stderr!);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Moves the pipes to a new owner.</summary>
    public ProcessOutput Detach()
    {
        var owner = new ProcessOutput(_stdout, _stderr);
        (_stdout, _stderr) = (null, null);
        return owner;
    }

    /// <summary>Gives the pipes a reader that outlasts snab, so that no writer dies of a closed pipe.</summary>
    public void LeaveToDrain()
    {
        foreach (var pipe in new[] { _stdout, _stderr })
        {
            if (pipe?.ReadEnd >= 0)
                PosixProcess.StartDrain(pipe.ReadEnd);
        }
    }

    public void Dispose()
    {
        _stdout?.Dispose();
        _stderr?.Dispose();
    }
}
