using System.Runtime.InteropServices;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>
/// Hands over the signals that concern a run. .NET's handler writes each to a pipe, and its reader starts a thread for
/// each, so a cmd can answer a Ctrl-C and end before snab has heard of it. Except on Windows the signals are taken from that
/// reader itself, in order, and a marker sent after them shows when all have come through.
/// </summary>
internal static unsafe partial class SignalQueue
{
    // Only a bound on a hang, should something else take the marker.
    private const int PatienceMilliseconds = 5000;

    private static readonly Lock Flushing = new();
    private static readonly ManualResetEventSlim MarkerCame = new(false, spinCount: 0);
    private static readonly List<PosixSignalRegistration> Registrations = [];
    private static Action<int>? _handle;
    private static nint _mainThread;
    private static int _markersSent;

    // A signal that does nothing by default.
    private static int Marker => Abi.UrgentData;

    private static ulong MarkerBit => 1UL << (Marker - 1);

    /// <summary>To be called once, on the main thread.</summary>
    /// <param name="handle">Gets each signal's number. It must not wait for anything.</param>
    public static void Start(Action<int> handle)
    {
        _handle = handle;
        Register(PosixSignal.SIGINT, Signals.Interrupt);
        Register(PosixSignal.SIGTERM, Signals.Terminate);
        Register(PosixSignal.SIGHUP, Signals.HangUp);
        Register(PosixSignal.SIGQUIT, Signals.Quit);
        if (!ThisSystem.IsWindows)
            KeepOrder();
    }

    /// <summary>Returns when the signals that were sent to snab before this call have been handled.</summary>
    public static void Flush()
    {
        if (_mainThread == 0)
            return;
        var sentBefore = Volatile.Read(ref _markersSent);
        lock (Flushing)
        {
            // One that another thread has sent and waited for in the meantime serves as well.
            if (_markersSent != sentBefore)
                return;
            Interlocked.Increment(ref _markersSent);
            MarkerCame.Reset();
            // The system gives a process's signals to its main thread, so the marker takes the same road.
            if (Libc.pthread_kill(_mainThread, Marker) == 0)
                MarkerCame.Wait(PatienceMilliseconds);
        }
    }

    private static void Register(PosixSignal signal, int number) =>
        Registrations.Add(PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = true;
                Take(number);
                // For a closed console or a shutdown, Windows ends snab as soon as this returns, and else after 5 seconds.
                if (ThisSystem.IsWindows && number is Signals.HangUp or Signals.Terminate)
                    Thread.Sleep(Timeout.Infinite);
            }));

    private static void KeepOrder()
    {
        // The caller may have left the marker ignored or blocked.
        var markerOnly = stackalloc ulong[16];
        markerOnly[0] = MarkerBit;
        _ = Libc.signal(Marker, 0);
        _ = Libc.pthread_sigmask(Abi.Unblock, markerOnly, null);
        foreach (var signal in Abi.UserSignals.Append(Marker))
            Register((PosixSignal)signal, signal);

        // The marker must not overtake a signal by interrupting its handler. In struct sigaction the mask comes second.
        var action = stackalloc ulong[32];
        for (var signal = Signals.HangUp; signal <= Signals.Terminate; signal++)
        {
            if (!IsStopping(signal) || Libc.sigaction(signal, null, action) != 0)
                continue;
            action[1] |= MarkerBit;
            _ = Libc.sigaction(signal, action, null);
        }
        SetReaderCallback(&OnRead);
        _mainThread = Libc.pthread_self();
    }

    public static bool IsStopping(int signal) =>
        signal is Signals.HangUp or Signals.Interrupt or Signals.Quit or Signals.Terminate;

    private static void Take(int signal)
    {
        if (signal == Marker)
            MarkerCame.Set();
        else
            _handle!(signal);
    }

    /// <summary>Returns 0 for a signal that is to have its default effect.</summary>
    [UnmanagedCallersOnly]
    private static int OnRead(int signal, int _)
    {
        if (signal != Marker && !IsStopping(signal) && !Abi.UserSignals.Contains(signal))
            return 0;
        Take(signal);
        return 1;
    }

    // What PosixSignalRegistration itself calls; see pal_signal.c in the runtime.
    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_SetPosixSignalHandler")]
    private static partial void SetReaderCallback(delegate* unmanaged<int, int, int> callback);
}
