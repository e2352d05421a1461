using System.Diagnostics;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>
/// A cmd's process and all that it started. They stay in snab's process group, so that the terminal treats the
/// whole run as one job; a mark in their environment finds those whose parent has gone.
/// </summary>
internal sealed class ProcessTree(bool isInteractive, int signalsSeen)
{
    private const string MarkVariable = "SNAB_TREE";
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);
    private static int _count;

    private readonly string _mark = $"<{Environment.ProcessId}.{Interlocked.Increment(ref _count)}>";
    private readonly HashSet<int> _signalled = [];
    private volatile int _pid;
    private volatile bool _isEnded;

    public bool IsInteractive => isInteractive;

    /// <summary>This many signals are not for it.</summary>
    public int SignalsSeen => signalsSeen;

    /// <summary>It was ended by force, so nothing more is worth waiting for.</summary>
    public bool IsEnded => _isEnded;

    public ProcessContext Mark(ProcessContext context) =>
        context.With(MarkVariable, Environment.GetEnvironmentVariable(MarkVariable) + _mark);

    /// <summary>Passes signals and cancellation on to the tree for as long as <paramref name="wait"/> takes.</summary>
    public int Supervise(int pid, Func<int> wait, CancellationToken cancellation)
    {
        _pid = pid;
        Thread? ender = null;
        try
        {
            using (cancellation.Register(() => (ender = new Thread(() => End(includesDaemons: true))).Start()))
            {
                // A signal that came while the process was being started has passed it by.
                if (Signals.Watch(this) > signalsSeen)
                    Send(Signals.Received);
                return wait();
            }
        }
        finally
        {
            _pid = 0;
            ender?.Join();
            // A shell's background jobs ignore Ctrl-C, and would be left behind.
            if (Signals.Unwatch(this) > signalsSeen && !isInteractive)
                End(includesDaemons: false);
        }
    }

    /// <summary>Sends a signal to the tree, except to daemons that have left the process group.</summary>
    public void Send(int signal) => Send(signal, Members(includesDaemons: false));

    /// <summary>Sends SIGTERM, then SIGKILL to those that stay, and waits until all have gone.</summary>
    public void End(bool includesDaemons)
    {
        var members = Members(includesDaemons);
        lock (_signalled)
            Send(Signals.Terminate, members.FindAll(pid => !_signalled.Contains(pid)));
        var started = Stopwatch.GetTimestamp();
        for (; members.Count > 0 && Stopwatch.GetElapsedTime(started) < Grace * 2; members = Members(includesDaemons))
        {
            if (Stopwatch.GetElapsedTime(started) > Grace)
                Send(Signals.Kill, members);
            Thread.Sleep(10);
        }
        _isEnded = true;
    }

    private List<int> Members(bool includesDaemons)
    {
        if (!ThisSystem.IsLinux)
            return _pid == 0 ? [] : [_pid];
        lock (_signalled)
            return ProcessTable.Descendants([_pid, .. _signalled], _mark, includesDaemons);
    }

    private void Send(int signal, List<int> members)
    {
        foreach (var pid in members)
        {
            if (!ThisSystem.IsLinux && (signal == Signals.Kill || ThisSystem.IsWindows))
                KillPortably(pid);
            else
                _ = Libc.kill(pid, signal);
        }
        if (signal != Signals.Interrupt)
        {
            lock (_signalled)
                _signalled.UnionWith(members);
        }
    }

    private static void KillPortably(int pid)
    {
        try
        {
            using var process = Process.GetProcessById(pid);
            process.Kill(entireProcessTree: true);
        }
        catch (Exception e)
            when (e is ArgumentException or InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has ended by itself.
        }
    }
}
