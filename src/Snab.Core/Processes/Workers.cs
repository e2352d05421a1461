namespace Snab.Core.Processes;

/// <summary>Plain threads for work that blocks. They start faster than the thread pool, and never starve.</summary>
internal static class Workers
{
    // Only address space, until a long chain of calls needs it.
    private const int StackBytes = 16 * 1024 * 1024;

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
            threads.Add(Start(Work));
        Work();
        threads.ForEach(thread => thread.Join());
        return failures;
    }

    /// <summary>Spreads many small jobs over the processors, and throws the first failure.</summary>
    public static void ForEach(int count, Action<int> job)
    {
        const int ChunkSize = 256;
        var chunks = (count + ChunkSize - 1) / ChunkSize;
        var failures = Run(chunks, Environment.ProcessorCount, chunk =>
        {
            for (var i = chunk * ChunkSize; i < Math.Min(count, (chunk + 1) * ChunkSize); i++)
                job(i);
        });
        if (failures is [var first, ..])
            throw first;
    }

    public static Thread Start(Action work)
    {
        var thread = new Thread(() => work(), StackBytes) { IsBackground = true };
        thread.Start();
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
}
