namespace Snab.Core.Platform;

/// <summary>The numbers of libc that differ between macOS and Linux. Each system has the same on x64 and Arm.</summary>
internal static class Abi
{
    /// <summary><c>O_CLOEXEC</c>.</summary>
    public static int CloseOnExec => ThisSystem.IsMacOS ? 0x1000000 : 0x80000;

    /// <summary><c>O_NONBLOCK</c>.</summary>
    public static int WithoutBlocking => ThisSystem.IsMacOS ? 0x4 : 0x800;

    /// <summary><c>EAGAIN</c>.</summary>
    public static int TryAgain => ThisSystem.IsMacOS ? 35 : 11;

    /// <summary><c>WNOWAIT</c>.</summary>
    public static int WithoutCollecting => ThisSystem.IsMacOS ? 0x20 : 0x1000000;

    /// <summary><c>POSIX_SPAWN_SETSID</c>.</summary>
    public static int StartsSession => ThisSystem.IsMacOS ? 0x400 : 0x80;

    /// <summary><c>SIGCHLD</c>.</summary>
    public static int ChildEnded => ThisSystem.IsMacOS ? 20 : 17;

    /// <summary><c>SIGURG</c>.</summary>
    public static int UrgentData => ThisSystem.IsMacOS ? 16 : 23;

    /// <summary><c>SIGUSR1</c> and <c>SIGUSR2</c>. On macOS .NET sends the first to its own threads, so it is left out.</summary>
    public static int[] UserSignals => ThisSystem.IsMacOS ? [31] : [10, 12];

    /// <summary><c>SIG_UNBLOCK</c>.</summary>
    public static int Unblock => ThisSystem.IsMacOS ? 2 : 1;

    /// <summary>The set of signals 32 and 33, which glibc keeps for itself and would leave ignored in a child.</summary>
    public static ulong LibcOwnSignals => ThisSystem.IsMacOS ? 0 : 0b11UL << 31;

    /// <summary><c>FIONREAD</c>.</summary>
    public static uint CountWaiting => ThisSystem.IsMacOS ? 0x4004667Fu : 0x541B;

    /// <summary><c>TIOCGWINSZ</c>.</summary>
    public static uint GetWindowSize => ThisSystem.IsMacOS ? 0x40087468u : 0x5413;

    /// <summary><c>TIOCSWINSZ</c>.</summary>
    public static uint SetWindowSize => ThisSystem.IsMacOS ? 0x80087467u : 0x5414;

    /// <summary><c>O_NOCTTY</c>.</summary>
    public static int NoControllingTerminal => ThisSystem.IsMacOS ? 0x20000 : 0x100;

    /// <summary>The offset of <c>c_oflag</c> in <c>struct termios</c>.</summary>
    public static int OutputFlagsAt => ThisSystem.IsMacOS ? 8 : 4;

    /// <summary>The offset of <c>c_lflag</c> in <c>struct termios</c>.</summary>
    public static int LocalFlagsAt => ThisSystem.IsMacOS ? 24 : 12;

    /// <summary>The offset of <c>c_cc[VMIN]</c>.</summary>
    public static int ReadMinimumAt => ThisSystem.IsMacOS ? 32 + 16 : 17 + 6;

    /// <summary>The offset of <c>c_cc[VTIME]</c>.</summary>
    public static int ReadTimeoutAt => ThisSystem.IsMacOS ? 32 + 17 : 17 + 5;

    /// <summary><c>ICANON | ECHO</c>.</summary>
    public static int LineEditingAndEcho => (ThisSystem.IsMacOS ? 0x100 : 0x2) | 0x8;
}
