namespace Snab.Core.Processes;

/// <summary>What a cmd left in the background, as with <c>server &amp;</c>, and that still writes to the cmd's pipes.</summary>
internal sealed class LeftJob(ProcessOutput output, ProcessTree tree)
{
    private Thread? _reader;
    private volatile bool _isClosed;

    /// <summary>Passes its output on from another thread, and calls <paramref name="finish"/> after the last of it.</summary>
    public void Follow(ByteSink stdout, ByteSink stderr, Action finish) =>
        _reader = Workers.Start(() =>
        {
            // Its cmd is over, so there is nothing left to fail when the output has nowhere to go.
            if (Workers.Catch(() => output.Copy(stdout, stderr, () => _isClosed)) is not null)
                output.Copy(ProcessContext.Discard, ProcessContext.Discard, () => _isClosed);
            _ = Workers.Catch(finish);
        });

    /// <param name="ends">The job is ended. Otherwise it lives on, and its further output is thrown away.</param>
    public void Close(bool ends)
    {
        using (output)
        {
            if (ends)
                tree.End(includesDaemons: false);
            _isClosed = true;
            _reader?.Join();
            output.LeaveToDrain();
        }
    }
}
