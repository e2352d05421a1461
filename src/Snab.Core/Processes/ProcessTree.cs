using System.Diagnostics;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>
/// A cmd's process and all that it started. They stay in snab's process group, so that the terminal treats the
/// whole run as one job, unless they are <see cref="ServedCmds"/> or a service. A mark in their environment finds those whose parent
/// has gone. On Windows they are in a job.
/// </summary>
internal sealed class ProcessTree(bool isInteractive, int signalsSeen)
{
    private const string MarkVariable = "SNAB_TREE";
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);
    private static int _count;

    // The time tells it from the mark of an earlier snab with the same process number.
    private string _mark = $"{StartOfMarks}{Interlocked.Increment(ref _count)}.{Environment.TickCount64}>";

    // Whatever is outside them is a daemon. Null stands for snab's own.
    private HashSet<int>? _sessions;
    private readonly HashSet<int> _signalled = [];
    private volatile int _pid;
    private volatile int _serviceSession;
    private volatile bool _isEnded;

    /// <summary>Set on Windows, when the process has started.</summary>
    public WindowsJob? Job { get; set; }

    public bool IsService { get; init; }

    public bool IsInteractive => isInteractive;

    /// <summary>This many signals are not for it.</summary>
    public int SignalsSeen => signalsSeen;

    /// <summary>It was ended by force, so nothing more is worth waiting for.</summary>
    public bool IsEnded => _isEnded;

    private static string StartOfMarks => $"<{Environment.ProcessId}.";

    /// <summary>One tree for every cmd that led one of these sessions, so that one search finds what they all left.</summary>
    public static ProcessTree OfAllCmds(HashSet<int> sessions) =>
        new(isInteractive: false, signalsSeen: 0) { _mark = StartOfMarks, _sessions = sessions };

    /// <summary>Whether a cmd of the snab with that process number has started this one.</summary>
    public static bool IsUnder(string processId) =>
        Environment.GetEnvironmentVariable(MarkVariable)?.Contains($"<{processId}.", StringComparison.Ordinal) == true;

    public ProcessContext Mark(ProcessContext context) =>
        context.With(MarkVariable, Environment.GetEnvironmentVariable(MarkVariable) + _mark);

    /// <summary>Passes signals and cancellation on to the tree for as long as <paramref name="wait"/> takes.</summary>
    public int Supervise(int pid, Func<int> wait, CancellationToken cancellation)
    {
        _pid = pid;
        if (ServedCmds.HaveOwnSessions || IsService)
            _sessions = [pid];
        _serviceSession = IsService ? pid : 0;
        Thread? ender = null;
        try
        {
            using (cancellation.Register(() => ender = Workers.StartOrDo(() => End(includesDaemons: true))))
            {
                // A signal that came while the process was being started has passed it by.
                if (!IsService && Signals.Watch(this) > signalsSeen)
                    Send(Signals.Received);
                return wait();
            }
        }
        finally
        {
            _pid = 0;
            ender?.Join();
            // The number of an empty session may be given to another program.
            if (IsService && !ThisSystem.IsWindows && Members(includesDaemons: false).Count == 0)
                _serviceSession = 0;
            ServedCmds.Current?.NoteEnd(pid, Job);
            // A shell's background jobs ignore Ctrl-C, and would be left behind.
            if (Signals.Unwatch(this) > signalsSeen && !isInteractive)
            {
                // Windows has no SIGTERM, so this is the time that they get to answer the Ctrl-C.
                if (ThisSystem.IsWindows)
                    Job?.AwaitEnd(Grace);
                End(includesDaemons: false);
            }
        }
    }

    /// <summary>Sends a signal to the tree, except to daemons that have left its session.</summary>
    public void Send(int signal)
    {
        if (ThisSystem.IsWindows)
            Job?.End();
        else
            Send(signal, Members(includesDaemons: false));
    }

    /// <summary>Sends a signal that is no request to stop. Where some processes handle it, it must not kill the others.</summary>
    public void Notify(int signal)
    {
        var members = Members(includesDaemons: false);
        var handlers = members.FindAll(pid => ProcessTable.Handles(pid, signal));
        foreach (var pid in handlers.Count > 0 ? handlers : members)
            _ = Libc.kill(pid, signal);
    }

    /// <summary>Sends SIGTERM, then SIGKILL to those that stay, and waits until all have gone.</summary>
    public void End(bool includesDaemons)
    {
        if (ThisSystem.IsWindows)
            Job?.End();
        else
            EndBySignals(includesDaemons);
        _isEnded = true;
    }

    private void EndBySignals(bool includesDaemons)
    {
        var members = Members(includesDaemons);
        lock (_signalled)
            Send(Signals.Terminate, members.FindAll(pid => !_signalled.Contains(pid)));
        var started = Stopwatch.GetTimestamp();
        for (; members.Count > 0 && Stopwatch.GetElapsedTime(started) < Grace * 2; members = Members(includesDaemons))
        {
            if (Stopwatch.GetElapsedTime(started) > Grace || Signals.AreInsistent)
                Send(Signals.Kill, members);
            Thread.Sleep(10);
        }
    }

    private List<int> Members(bool includesDaemons)
    {
        lock (_signalled)
        {
            HashSet<int> roots = [_pid, .. _signalled];
            // It is 0 once the process has ended, which to kill means snab's whole process group.
            roots.Remove(0);
            var members = ProcessTable.Descendants(roots, _mark, _serviceSession);
            var sessions = _sessions ?? [Libc.getsid(0)];
            return members.FindAll(pid =>
                includesDaemons || roots.Contains(pid) || sessions.Contains(Libc.getsid(pid))
            );
        }
    }

    private void Send(int signal, List<int> members)
    {
        foreach (var pid in members)
            _ = Libc.kill(pid, signal);
        if (signal != Signals.Interrupt)
        {
            lock (_signalled)
                _signalled.UnionWith(members);
        }
    }
}
