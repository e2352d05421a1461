using System.Runtime.InteropServices;
using Snab.Core.Native;

namespace Snab.Core.Processes;

/// <summary>
/// Starts a process with <c>posix_spawn</c>. Unlike .NET's own way it can give the child the default SIGPIPE,
/// passes bytes that are not UTF-8, and is quicker.
/// </summary>
internal static unsafe class LinuxProcess
{
    // More than any libc needs for its opaque spawn structures.
    private const int StructureSize = 512;
    private const short SetsDefaultSignals = 4;

    public static int Run(string program, IReadOnlyList<string> words, ProcessContext context, ProcessTree tree)
    {
        using var stdout = context.Stdout is null ? null : new OutputPipe(context.Stdout);
        using var stderr =
            context.Stderr is null || context.Stderr == context.Stdout ? null : new OutputPipe(context.Stderr);
        var pid = Spawn(
            program,
            words,
            context,
            stdout?.WriteEnd,
            context.Stderr is null ? null : (stderr ?? stdout)?.WriteEnd
        );
        return tree.Supervise(
            pid,
            () =>
            {
                try
                {
                    OutputPipe.Pump(stdout, stderr, () => tree.IsEnded);
                }
                catch
                {
                    // The output has nowhere to go, so the process is told as a closed pipe would tell it.
                    stdout?.Dispose();
                    stderr?.Dispose();
                    Wait(pid);
                    throw;
                }
                return Wait(pid);
            },
            context.Cancellation
        );
    }

    private static int Spawn(
        string program,
        IReadOnlyList<string> words,
        ProcessContext context,
        int? stdout,
        int? stderr
    )
    {
        using var strings = new NativeStrings();
        var actions = stackalloc long[StructureSize / sizeof(long)];
        var attributes = stackalloc long[StructureSize / sizeof(long)];
        var defaultSignals = stackalloc ulong[16];
        defaultSignals[0] = 1UL << (Signals.BrokenPipe - 1);

        var error = Libc.posix_spawn_file_actions_init(actions) | Libc.posix_spawnattr_init(attributes);
        error |=
            Libc.posix_spawnattr_setsigdefault(attributes, defaultSignals)
            | Libc.posix_spawnattr_setflags(attributes, SetsDefaultSignals);
        error |= Libc.posix_spawn_file_actions_addchdir_np(actions, strings.Add(context.Folder));
        if (stdout is { } output)
            error |= Libc.posix_spawn_file_actions_adddup2(actions, output, 1);
        if (stderr is { } errors)
            error |= Libc.posix_spawn_file_actions_adddup2(actions, errors, 2);
        if (context.HasNoInput)
            error |= Libc.posix_spawn_file_actions_addopen(actions, 0, strings.Add("/dev/null"), 0, 0);

        var pid = 0;
        if (error == 0)
            error = Libc.posix_spawn(
                &pid,
                strings.Add(program),
                actions,
                attributes,
                strings.Vector(words),
                strings.Environment(context.Environment)
            );
        _ = Libc.posix_spawn_file_actions_destroy(actions) | Libc.posix_spawnattr_destroy(attributes);
        return error == 0 ? pid : throw new StartException(program, Marshal.GetPInvokeErrorMessage(error));
    }

    private static int Wait(int pid)
    {
        int status;
        while (Libc.waitpid(pid, &status, 0) < 0)
        {
            if (Libc.Errno != Libc.Interrupted)
                throw new IOException($"cannot wait for process {pid}: {Marshal.GetLastPInvokeErrorMessage()}");
        }
        var signal = status & 0x7F;
        if (signal == Signals.Interrupt)
            Signals.AwaitOwnInterrupt();
        return signal == 0 ? (status >> 8) & 0xFF : 128 + signal;
    }
}
