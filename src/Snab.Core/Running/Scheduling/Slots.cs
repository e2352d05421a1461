using System.Diagnostics.CodeAnalysis;

namespace Snab.Core.Running.Scheduling;

/// <summary>The limit on tasks that run at once. A task gives its slot up while it waits for others, so no limit can deadlock.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to free unless its wait handle is used."
)]
internal sealed class Slots(int limit, int limitOfEach)
{
    [ThreadStatic]
    private static bool _isHeld;

    private readonly SemaphoreSlim? _free =
        Math.Max(limit, limitOfEach) > 0 ? new(limit > 0 ? limit : limitOfEach) : null;

    /// <param name="isUnderEach">The work needs a slot even in a run without a limit.</param>
    public void Holding(Action work, bool isUnderEach, CancellationToken cancellation)
    {
        if (_free is null || _isHeld || (limit == 0 && !isUnderEach))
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
