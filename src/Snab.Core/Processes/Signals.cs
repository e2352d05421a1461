using System.Runtime.InteropServices;
using Snab.Core.Diagnostics;
using Snab.Core.Native;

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

    private const int ChildEnded = 17;
    private const int PressesThatKill = 3;

    // Someone who signals snab may have signalled its whole group, so the cmd gets time to end by itself.
    private static readonly TimeSpan ForwardingDelay = TimeSpan.FromSeconds(1.5);

    private static readonly Lock Gate = new();
    private static readonly List<ProcessTree> Running = [];
    private static PosixSignalRegistration[]? _registrations;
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

    public static bool CameFromTerminal { get; private set; }

    public static void Listen()
    {
        lock (Gate)
        {
            if (_registrations is not null)
                return;
            _registrations =
            [
                Register(PosixSignal.SIGINT, Interrupt),
                Register(PosixSignal.SIGTERM, Terminate),
                Register(PosixSignal.SIGHUP, HangUp),
                Register(PosixSignal.SIGQUIT, Quit),
            ];
            // As process 1 of a container, .NET's handler would collect the children that snab waits for.
            if (OperatingSystem.IsLinux())
                _ = Libc.signal(ChildEnded, 0);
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

    /// <summary>A child that died of Ctrl-C may be noticed a moment before snab's own signal is.</summary>
    public static void AwaitOwnInterrupt() => Arrival.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(200));

    /// <summary>Ends snab by SIGINT itself, which is how a calling shell knows to stop its loop or script.</summary>
    public static void DieOfInterrupt()
    {
        _ = Libc.signal(Interrupt, 0);
        _ = Libc.kill(Environment.ProcessId, Interrupt);
        Thread.Sleep(100);
    }

    /// <summary>Returns how many signals have arrived so far, as <see cref="Unwatch"/> does.</summary>
    public static int Watch(ProcessTree tree)
    {
        lock (Gate)
        {
            Running.Add(tree);
            return _count;
        }
    }

    public static int Unwatch(ProcessTree tree)
    {
        lock (Gate)
        {
            Running.Remove(tree);
            return _count;
        }
    }

    private static PosixSignalRegistration Register(PosixSignal signal, int number) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            Handle(number);
        });

    private static void Handle(int signal)
    {
        ProcessTree[] trees;
        bool kills;
        var isKey = signal is Interrupt or Quit;
        lock (Gate)
        {
            trees = [.. Running];
            if (isKey && trees.Length > 0 && Array.TrueForAll(trees, tree => tree.IsInteractive) && IsInForeground())
                return;
            _count++;
            trees = Array.FindAll(trees, tree => tree.SignalsSeen < _count);
            _received = _received == 0 || !isKey ? signal : _received;
            kills = isKey && ++_presses >= PressesThatKill;
            CameFromTerminal = isKey && IsInForeground();
        }
        _arrival.Cancel();
        if (isKey && !kills)
        {
            if (CameFromTerminal)
                return;
            Thread.Sleep(ForwardingDelay);
            lock (Gate)
                trees = Array.FindAll(trees, Running.Contains);
        }
        foreach (var tree in trees)
            tree.Send(kills ? Kill : signal);
    }

    private static bool IsInForeground() =>
        OperatingSystem.IsLinux() ? ProcessTable.IsInForeground : OperatingSystem.IsWindows() || Libc.isatty(0) == 1;
}
