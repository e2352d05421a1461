using System.Runtime.InteropServices;

namespace Snab.Core.Processes;

/// <summary>Plain threads for work that blocks. They start faster than the thread pool, and never starve.</summary>
internal static class Workers
{
    // Only address space, until a long chain of calls needs it.
    private const int StackBytes = 16 * 1024 * 1024;

    // Under a limit on address space, the threads that a run can do without must leave room for those that it cannot.
    private const int RoomForTheRest = 128 * 1024 * 1024;

    /// <summary>Does the jobs in order on up to <paramref name="width"/> threads, this one included. Returns the failures as they came.</summary>
    public static List<Exception> Run(int jobs, int width, Action<int> job)
    {
        List<Exception> failures = [];
        var next = -1;
        void Work()
        {
            while (Interlocked.Increment(ref next) is var index && index < jobs)
            {
                if (Catch(() => job(index)) is { } failure)
                {
                    lock (failures)
                        failures.Add(failure);
                }
            }
        }

        List<Thread> threads = [];
        while (threads.Count < Math.Min(jobs, width) - 1 && Volatile.Read(ref next) < jobs - 1)
        {
            // Then fewer jobs run at once.
            if (TryStart(Work, spareBytes: RoomForTheRest) is not { } thread)
                break;
            threads.Add(thread);
        }
        Work();
        threads.ForEach(thread => thread.Join());
        return failures;
    }

    /// <summary>Spreads many small jobs over the processors, and throws the first failure.</summary>
    public static void ForEach(int count, Action<int> job, int chunkSize = 256)
    {
        var chunks = (count + chunkSize - 1) / chunkSize;
        var failures = Run(chunks, Environment.ProcessorCount, chunk =>
        {
            for (var i = chunk * chunkSize; i < Math.Min(count, (chunk + 1) * chunkSize); i++)
                job(i);
        });
        if (failures is [var first, ..])
            throw first;
    }

    public static Thread Start(Action work) =>
        TryStart(work)
        ?? throw new Refusal(
            "cannot start a thread",
            "raise the limits of 'ulimit -v' and 'ulimit -u', or lower --concurrency"
        );

    /// <summary>For what must happen in any case. Null when this thread had to do it.</summary>
    public static Thread? StartOrDo(Action work)
    {
        var thread = TryStart(work);
        if (thread is null)
            work();
        return thread;
    }

    /// <summary>The failure, for another thread to rethrow, or null.</summary>
    public static Exception? Catch(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception e)
        {
            return e;
        }
    }

    private static unsafe Thread? TryStart(Action work, uint spareBytes = 0)
    {
        try
        {
            NativeMemory.Free(NativeMemory.Alloc(spareBytes));
            var thread = new Thread(() => work(), StackBytes) { IsBackground = true };
            thread.Start();
            return thread;
        }
        catch (Exception e) when (e is OutOfMemoryException or ThreadStartException)
        {
            return null;
        }
    }
}
