using System.Runtime.InteropServices;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>
/// Starts a process on Linux and macOS, with <c>posix_spawn</c>. Unlike .NET's own way it can give the child the default SIGPIPE,
/// passes bytes that are not UTF-8, and is quicker.
/// </summary>
internal static unsafe class PosixProcess
{
    // More than any libc needs for its opaque spawn structures.
    private const int StructureSize = 512;
    private const short SetsDefaultSignals = 4;

    public static int Run(string program, IReadOnlyList<string> words, ProcessContext context, ProcessTree tree)
    {
        using var output = context.Stdout is null && context.Stderr is null ? null : new ProcessOutput(context);
        var pid = Spawn(program, words, context, output?.StdoutEnd, output?.StderrEnd);
        return tree.Supervise(
            pid,
            () => output is null ? Wait(pid) : CopyAndWait(pid, output, context, tree),
            context.Cancellation
        );
    }

    private static int CopyAndWait(int pid, ProcessOutput output, ProcessContext context, ProcessTree tree)
    {
        // A job that is only passing on the last of the output, as in `> >(tee log)`, gets one more round for that.
        var roundsAfterEnd = 0;
        bool IsOver() => tree.IsEnded || (context.OnLeftJob is not null && HasExited(pid) && roundsAfterEnd++ > 0);

        try
        {
            output.Copy(context.Stdout, context.Stderr, IsOver);
        }
        catch
        {
            // The output has nowhere to go, so the process is told as a closed pipe would tell it.
            output.Dispose();
            Wait(pid);
            throw;
        }
        if (output.IsOpen && context.OnLeftJob is { } adopt)
            adopt(new LeftJob(output.Detach(), tree));
        return Wait(pid);
    }

    private static bool HasExited(int pid)
    {
        const int ByPid = 1;
        const int ExitedAtOnce = 0x4 | 0x1;
        // A siginfo_t, whose first field stays 0 while the process lives.
        var information = stackalloc int[32];
        return Libc.waitid(ByPid, pid, information, ExitedAtOnce | Abi.WithoutCollecting) != 0 || information[0] != 0;
    }

    /// <summary>Starts a <c>cat</c> that throws away what comes through a pipe, and ends with the last writer.</summary>
    public static void StartDrain(int readEnd)
    {
        // The shell ends at once, which leaves its job to init, and so no zombie to snab.
        string[] words = ["sh", "-c", "exec 3<&0; cat <&3 >/dev/null 2>&1 &"];
        Wait(Spawn("/bin/sh", words, new ProcessContext("/"), null, null, readEnd));
    }

    /// <summary>The output of a program of the system, which is no part of any cmd's tree.</summary>
    public static ProgramAnswer Ask(params string[] words) => ProgramAnswer.Of(new ProcessContext("/"), context =>
        {
            using var output = new ProcessOutput(context);
            var pid = Spawn(words[0], words, context, output.StdoutEnd, output.StderrEnd);
            output.Copy(context.Stdout, context.Stderr, () => false);
            return Wait(pid);
        });

    private static int Spawn(
        string program,
        IReadOnlyList<string> words,
        ProcessContext context,
        int? stdout,
        int? stderr,
        int? stdin = null
    )
    {
        using var strings = new NativeStrings();
        var actions = stackalloc long[StructureSize / sizeof(long)];
        var attributes = stackalloc long[StructureSize / sizeof(long)];
        var defaultSignals = stackalloc ulong[16];
        defaultSignals[0] = (1UL << (Signals.BrokenPipe - 1)) | Abi.LibcOwnSignals;
        var flags = (short)(
            SetsDefaultSignals | (ServedCmds.HaveOwnSessions || context.IsService ? Abi.StartsSession : 0)
        );

        var error = Libc.posix_spawn_file_actions_init(actions) | Libc.posix_spawnattr_init(attributes);
        error |=
            Libc.posix_spawnattr_setsigdefault(attributes, defaultSignals)
            | Libc.posix_spawnattr_setflags(attributes, flags);
        error |= Libc.posix_spawn_file_actions_addchdir_np(actions, strings.Add(context.Folder));
        if (stdout is { } output)
            error |= Libc.posix_spawn_file_actions_adddup2(actions, output, 1);
        if (stderr is { } errors)
            error |= Libc.posix_spawn_file_actions_adddup2(actions, errors, 2);
        if (stdin is { } input)
            error |= Libc.posix_spawn_file_actions_adddup2(actions, input, 0);
        if (context.HasNoInput)
            error |= Libc.posix_spawn_file_actions_addopen(actions, 0, strings.Add("/dev/null"), 0, 0);

        var pid = 0;
        if (error == 0)
        {
            var environment = strings.Environment(context.Environment);
            using var noNewPipes = ThisSystem.IsLinux ? default : OutputPipe.Making.EnterScope();
            error = Libc.posix_spawn(
                &pid,
                strings.Add(program),
                actions,
                attributes,
                strings.Vector(words),
                environment
            );
        }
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
        return signal == 0 ? (status >> 8) & 0xFF : 128 + signal;
    }
}
