using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>What snab does about Ctrl-C, SIGTERM and SIGHUP while tasks run: it tells the cmds once, and waits.</summary>
internal static class Signals
{
    public const int HangUp = 1;
    public const int Interrupt = 2;
    public const int Quit = 3;
    public const int Kill = 9;
    public const int BrokenPipe = 13;
    public const int Terminate = 15;

    private const int PressesThatKill = 3;

    // Someone who signals snab may have signalled its whole group, so the cmd gets time to end by itself.
    private static readonly TimeSpan ForwardingDelay = TimeSpan.FromSeconds(1.5);

    private static readonly Lock Gate = new();
    private static readonly List<ProcessTree> Running = [];
    private static bool _isListening;
    private static CancellationTokenSource _arrival = new();
    private static int _count;
    private static int _presses;
    private static volatile int _received;

    /// <summary>The signal that is stopping the run, or 0.</summary>
    public static int Received => _received;

    /// <summary>Cancelled when a signal arrives.</summary>
    public static CancellationToken Arrival => _arrival.Token;

    /// <summary>How many signals have asked the run to stop.</summary>
    public static int Count => Volatile.Read(ref _count);

    /// <summary>The user has pressed Ctrl-C often enough to want no more grace.</summary>
    public static bool AreInsistent => Volatile.Read(ref _presses) >= PressesThatKill;

    public static bool CameFromTerminal { get; private set; }

    public static void Listen()
    {
        lock (Gate)
        {
            if (_isListening)
                return;
            _isListening = true;
            _ = ThisSystem.Umask;
            SignalQueue.Start(Handle);
            // As process 1 of a container, .NET's handler would collect the children that snab waits for.
            if (!ThisSystem.IsWindows)
                _ = Libc.signal(Abi.ChildEnded, 0);
        }
    }

    /// <summary>Forgets a Ctrl-C, for a session that goes on after it.</summary>
    public static void Reset()
    {
        lock (Gate)
            (_received, _presses, _count, _arrival, CameFromTerminal) = (0, 0, 0, new CancellationTokenSource(), false);
    }

    public static SnabException Failure(int? exitCode = null)
    {
        var signal = Received == 0 ? Interrupt : Received;
        return new(FailureKind.Interrupted, signal == Interrupt ? "interrupted" : $"stopped by signal {signal}")
        {
            ExitCode = exitCode ?? 128 + signal,
        };
    }

    /// <summary>Ends snab by SIGINT itself, which is how a calling shell knows to stop its loop or script.</summary>
    public static void DieOfInterrupt()
    {
        _ = Libc.signal(Interrupt, 0);
        _ = Libc.kill(Environment.ProcessId, Interrupt);
        Thread.Sleep(100);
    }

    /// <summary>
    /// Returns how many signals have been sent so far, as <see cref="Unwatch"/> does. The terminal has given any later
    /// Ctrl-C to the tree as well.
    /// </summary>
    public static int Watch(ProcessTree tree)
    {
        SignalQueue.Flush();
        lock (Gate)
        {
            Running.Add(tree);
            return _count;
        }
    }

    /// <summary>The count includes a signal for the whole group that the tree has already answered by ending.</summary>
    public static int Unwatch(ProcessTree tree)
    {
        SignalQueue.Flush();
        lock (Gate)
        {
            Running.Remove(tree);
            return _count;
        }
    }

    private static void Handle(int signal)
    {
        var isKey = signal is Interrupt or Quit;
        lock (Gate)
        {
            if (!SignalQueue.IsStopping(signal))
            {
                Running.ForEach(tree => tree.Notify(signal));
                return;
            }
            var isFromTerminal = isKey && ControllingTerminal.IsInForeground();
            var cmdsHaveIt = isFromTerminal && !ServedCmds.HaveOwnSessions;
            if (cmdsHaveIt && Running.Count > 0 && Running.TrueForAll(tree => tree.IsInteractive))
                return;
            _count++;
            _received = _received == 0 || !isKey ? signal : _received;
            CameFromTerminal = isFromTerminal;
            var kills = isKey && ++_presses >= PressesThatKill;
            var trees = cmdsHaveIt && !kills ? [] : Running.FindAll(tree => tree.SignalsSeen < _count);
            var arrival = _arrival;
            // The queue must not be kept waiting.
            Workers.StartOrDo(() =>
            {
                arrival.Cancel();
                PassOn(kills ? Kill : signal, trees);
            });
        }
    }

    private static void PassOn(int signal, List<ProcessTree> trees)
    {
        if (signal is Interrupt or Quit && trees.Count > 0 && !ServedCmds.HaveOwnSessions)
        {
            Thread.Sleep(ForwardingDelay);
            lock (Gate)
                trees = trees.FindAll(Running.Contains);
        }
        trees.ForEach(tree => tree.Send(signal));
    }
}
