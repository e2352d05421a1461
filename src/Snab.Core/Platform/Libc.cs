using System.Runtime.InteropServices;

namespace Snab.Core.Platform;

/// <summary>The calls that .NET does not offer. These constants hold on Linux and macOS; <see cref="Abi"/> has the others.</summary>
internal static unsafe partial class Libc
{
    public const int Interrupted = 4;
    public const int BrokenPipe = 32;
    public const short Readable = 1;
    public const short Writable = 4;

    private const string Library = "libc";

    public static int Errno => Marshal.GetLastPInvokeError();

    /// <summary>Opens a file for reading, which no cmd inherits; negative when it cannot.</summary>
    public static int Open(string path, int flags = 0)
    {
        fixed (byte* name = OsText.Encode(path + '\0'))
            return open(name, Abi.CloseOnExec | flags, 0);
    }

    /// <summary>The argument is given twice, since on Apple's Arm a variadic one is read from the stack.</summary>
    public static int ioctl(int descriptor, nuint request, void* argument) =>
        VariadicIoctl(descriptor, request, argument, 0, 0, 0, 0, 0, argument);

    /// <summary>A handle for <see cref="readdir"/>; 0 when the folder cannot be read.</summary>
    public static nint OpenFolder(string path)
    {
        fixed (byte* name = OsText.Encode(path + '\0'))
            return opendir(name);
    }

    /// <summary>The permissions that new files lack. Asking means setting the mask for a moment.</summary>
    public static UnixFileMode ReadUmask()
    {
        var mask = umask(0b000_010_010);
        _ = umask(mask);
        return (UnixFileMode)(mask & 0b111_111_111);
    }

    /// <summary>Linux's <c>CLOCK_REALTIME_COARSE</c>, in nanoseconds.</summary>
    public static long CoarseNow()
    {
        var time = stackalloc long[2];
        _ = clock_gettime(5, time);
        return (time[0] * 1_000_000_000) + time[1];
    }

    public static string? ReadLink(string path)
    {
        const int MaxPath = 4096;
        var target = stackalloc byte[MaxPath];
        fixed (byte* name = OsText.Encode(path + '\0'))
        {
            var length = (int)readlink(name, target, MaxPath);
            return length < 0 ? null : OsText.Decode(new ReadOnlySpan<byte>(target, length));
        }
    }

    [LibraryImport(Library)]
    private static partial nint opendir(byte* path);

    [LibraryImport(Library)]
    public static partial byte* readdir(nint listing);

    [LibraryImport(Library)]
    public static partial int closedir(nint listing);

    [LibraryImport(Library)]
    private static partial nint readlink(byte* path, byte* target, nint size);

    [LibraryImport(Library)]
    private static partial int open(byte* path, int flags, uint mode);

    [LibraryImport(Library)]
    public static partial nint pread(int descriptor, byte* buffer, nint count, long offset);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int access(string path, int mode);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint read(int descriptor, byte* buffer, nint count);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint write(int descriptor, byte* buffer, nint count);

    [LibraryImport(Library)]
    public static partial int close(int descriptor);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int pipe2(int* descriptors, int flags);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int poll(PollEntry* entries, nuint count, int milliseconds);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int waitpid(int pid, int* status, int options);

    [LibraryImport(Library)]
    public static partial int kill(int pid, int signal);

    [LibraryImport(Library)]
    public static partial nint signal(int signal, nint handler);

    [LibraryImport(Library)]
    public static partial int sigaction(int signal, void* action, void* previous);

    [LibraryImport(Library)]
    public static partial int pthread_sigmask(int how, void* signals, void* previous);

    [LibraryImport(Library)]
    public static partial nint pthread_self();

    [LibraryImport(Library)]
    public static partial int pthread_kill(nint thread, int signal);

    [LibraryImport(Library)]
    public static partial int waitid(int kind, int pid, void* information, int options);

    [LibraryImport(Library)]
    public static partial int inotify_init1(int flags);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int inotify_add_watch(int descriptor, byte* path, uint events);

    [LibraryImport(Library)]
    public static partial int inotify_rm_watch(int descriptor, int watch);

    [LibraryImport(Library)]
    public static partial uint geteuid();

    [LibraryImport(Library)]
    private static partial uint umask(uint mask);

    [LibraryImport(Library)]
    private static partial int clock_gettime(int clock, long* time);

    [LibraryImport(Library)]
    public static partial int isatty(int descriptor);

    [LibraryImport(Library, EntryPoint = "ioctl")]
    private static partial int VariadicIoctl(
        int descriptor,
        nuint request,
        void* argument,
        nint a,
        nint b,
        nint c,
        nint d,
        nint e,
        void* again
    );

    [LibraryImport(Library)]
    public static partial int select(int count, void* readable, void* writable, void* failed, void* timeout);

    [LibraryImport(Library)]
    public static partial int tcgetpgrp(int descriptor);

    [LibraryImport(Library)]
    public static partial int getpgrp();

    [LibraryImport(Library)]
    public static partial int getsid(int pid);

    [LibraryImport(Library)]
    public static partial int tcgetattr(int descriptor, void* settings);

    [LibraryImport(Library)]
    public static partial int tcsetattr(int descriptor, int when, void* settings);

    [LibraryImport(Library)]
    public static partial int posix_spawn(
        int* pid,
        byte* path,
        void* actions,
        void* attributes,
        byte** argv,
        byte** envp
    );

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_init(void* actions);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_destroy(void* actions);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_adddup2(void* actions, int descriptor, int target);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_addopen(
        void* actions,
        int target,
        byte* path,
        int flags,
        uint mode
    );

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_addchdir_np(void* actions, byte* path);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_init(void* attributes);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_destroy(void* attributes);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setflags(void* attributes, short flags);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setsigdefault(void* attributes, void* signals);
}

[StructLayout(LayoutKind.Sequential)]
internal struct PollEntry(int descriptor, short events)
{
    public int Descriptor = descriptor;
    public short Events = events;
    public short Happened;
}
