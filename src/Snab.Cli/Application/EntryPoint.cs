using Snab.Cli.Completion;
using Snab.Cli.Install;
using Snab.Cli.Packing;

namespace Snab.Cli.Application;

internal static class EntryPoint
{
    public static int Run(string[] arguments)
    {
        var report = new FailureReport(Identity.Snab, new FailureWording());
        return report.Guard(() =>
        {
            if (!ThisSystem.IsSupported)
                throw new Refusal(
                    $"snab does not run on {ThisSystem.Name}/{ThisSystem.Architecture}",
                    "use Linux, macOS or Windows, on x64 or arm64"
                );
            ReserveClosedStreams();
            var words = WithExactBytes(arguments);
            var identity = Identity.Snab;
            if (ThisSystem.IsWindows && ExeLauncher.Read(Environment.ProcessPath!) is { } launcher)
            {
                if (launcher.HandOver(words) is { } exitCode)
                    return exitCode;
                identity = new Identity(launcher.Name, launcher.TaskFile);
            }
            else if (words is [Launchers.Flag, var name, var file, .. var rest])
                (identity, words) = (Launched(name, file), rest);
            else if (PackedBundle.Unpack() is { } packed)
                identity = packed;
            else if (ThisProgram.CalledAs == Identity.GoTask.Program)
                identity = Identity.GoTask;
            var invoker = Features.InvokerFor(identity);
            return words is [CompletionRequest.Command, .. var request]
                ? CompletionRequest.Answer(invoker, request)
                : invoker.Run(words);
        });
    }

    // The launcher of a packed program names the program as its file.
    private static Identity Launched(string name, string file)
    {
        if (file == "")
            return new Identity(name, null);
        var packed = FileStamp.AreSameFile(file, PackedBundle.OwnExecutable) ? PackedBundle.Unpack() : null;
        return packed ?? new Identity(name, file);
    }

    // Otherwise the next file or pipe to be opened would take the stream's number, and get its output.
    private static unsafe void ReserveClosedStreams()
    {
        const short NotOpen = 0x20;
        var streams = stackalloc PollEntry[] { new(0, 0), new(1, 0), new(2, 0) };
        if (ThisSystem.IsWindows || Libc.poll(streams, 3, 0) <= 0)
            return;
        for (var i = 0; i < 3; i++)
        {
            if (streams[i].Happened == NotOpen)
                _ = Libc.Open("/dev/null");
        }
    }

    // .NET replaces bytes that are not UTF-8, as in an old file name, so then the originals are read again.
    private static string[] WithExactBytes(string[] arguments) =>
        Array.Exists(arguments, argument => argument.Contains('\uFFFD'))
            ? ThisProgram.Words[^arguments.Length..]
            : arguments;
}
