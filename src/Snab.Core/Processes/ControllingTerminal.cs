using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>
/// A cmd's use of the terminal. A cmd that snab ends cannot put the terminal's modes back, so snab does that, once no
/// other cmd may be using them.
/// </summary>
internal sealed unsafe class ControllingTerminal : IDisposable
{
    private static readonly byte[] Modes = new byte[256];
    private static int _users;
    private static bool _hasModes;
    private static bool _mayBeChanged;

    private readonly ProcessTree _tree;

    public ControllingTerminal(ProcessTree tree)
    {
        _tree = tree;
        lock (Modes)
        {
            if (_users++ == 0)
                (_hasModes, _mayBeChanged) = (
                    InForeground((terminal, modes) => Libc.tcgetattr(terminal, modes)),
                    false
                );
        }
    }

    /// <summary>Whether the terminal sends its Ctrl-C to snab's process group, wherever stdin comes from.</summary>
    public static bool IsInForeground() => ThisSystem.IsWindows || InForeground((_, _) => 0);

    public void Dispose()
    {
        lock (Modes)
        {
            // In `snab build | less`, the pager outlives a Ctrl-C and needs its own modes.
            _mayBeChanged |= _tree.IsEnded && (!Signals.CameFromTerminal || Libc.isatty(1) == 1);
            if (--_users == 0 && _hasModes && _mayBeChanged)
                _ = InForeground((terminal, modes) => Libc.tcsetattr(terminal, 0, modes));
        }
    }

    // In the background the modes are another job's, and setting them would stop snab.
    private static bool InForeground(Call call)
    {
        var terminal = Libc.Open("/dev/tty", Abi.WithoutBlocking);
        if (terminal < 0)
            return false;
        fixed (byte* modes = Modes)
        {
            // A group outside the container is 0 to both.
            var isDone = Libc.tcgetpgrp(terminal) == Libc.getpgrp() && call(terminal, modes) == 0;
            _ = Libc.close(terminal);
            return isDone;
        }
    }

    private delegate int Call(int terminal, byte* modes);
}
