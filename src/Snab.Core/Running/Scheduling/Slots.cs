using System.Diagnostics.CodeAnalysis;

namespace Snab.Core.Running.Scheduling;

/// <summary>The limit on tasks that run at once. A task gives its slot up while it waits for others, so no limit can deadlock.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to free unless its wait handle is used."
)]
internal sealed class Slots(int limit)
{
    [ThreadStatic]
    private static bool _isHeld;

    private readonly SemaphoreSlim? _free = limit > 0 ? new SemaphoreSlim(limit) : null;

    public void Holding(Action work, CancellationToken cancellation)
    {
        if (_free is null || _isHeld)
        {
            work();
            return;
        }
        _free.Wait(cancellation);
        _isHeld = true;
        try
        {
            work();
        }
        finally
        {
            _isHeld = false;
            _free.Release();
        }
    }

    public void Yielding(Action wait)
    {
        if (_free is null || !_isHeld)
        {
            wait();
            return;
        }
        _isHeld = false;
        _free.Release();
        try
        {
            wait();
        }
        finally
        {
            _free.Wait();
            _isHeld = true;
        }
    }
}
