using System.Diagnostics;

namespace Snab.Core.Results;

/// <summary>Bounds one exchange with a server. It ends when that falls the timeout behind a steady pace.</summary>
internal sealed class Transfer : IDisposable
{
    private const double LeastBytesPerSecond = 250_000;

    // What is sent waits in the buffers of both systems, and a server may store it before it answers.
    private static readonly TimeSpan MostLeadOfUpload = TimeSpan.FromMinutes(1);

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly CancellationTokenSource _timer;
    private readonly TimeSpan _timeout;
    private long _bytes;

    public Transfer(TimeSpan timeout, CancellationToken cancellation)
    {
        (_timeout, _timer) = (timeout, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        _timer.CancelAfter(timeout);
    }

    public CancellationToken Token => _timer.Token;

    /// <summary>The time so far that the transfer's bytes do not account for.</summary>
    public TimeSpan Delay => Stopwatch.GetElapsedTime(_started) - TimeSpan.FromSeconds(_bytes / LeastBytesPerSecond);

    /// <summary>A view of a stream whose reads count as progress, and end with the transfer.</summary>
    public Stream Watching(Stream stream, bool isUpload) =>
        new WatchedStream(stream, this, isUpload ? MostLeadOfUpload : TimeSpan.Zero);

    public void Dispose() => _timer.Dispose();

    private void NoteProgress(int count, TimeSpan mostLead)
    {
        _bytes += count;
        _timer.CancelAfter(TimeSpan.FromTicks(Math.Clamp((_timeout - Delay).Ticks, 0, (_timeout + mostLead).Ticks)));
    }

    private sealed class WatchedStream(Stream inner, Transfer transfer, TimeSpan mostLead) : Stream
    {
        public override bool CanRead => true;
        public override bool CanSeek => inner.CanSeek;
        public override bool CanWrite => false;
        public override long Length => inner.Length;

        public override long Position
        {
            get => inner.Position;
            set => inner.Position = value;
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            try
            {
                // Only the asynchronous read can be cancelled.
                var read = inner.ReadAsync(buffer, offset, count, transfer.Token).GetAwaiter().GetResult();
                transfer.NoteProgress(read, mostLead);
                return read;
            }
            catch (IOException e)
            {
                // Otherwise the failure would be taken for a fault of the file that is being written.
                throw new HttpRequestException(e.Message, e);
            }
        }

        public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
