using Snab.Core.Model;
using static Snab.Core.Model.ParameterType;

namespace Snab.Cli.CommandTree;

/// <summary>snab's own flags. A Snabfile gets few shorthands, so that a caller's slip is an error and not a forced run.</summary>
internal static class RunnerFlags
{
    private const string RemoteNames = "insecure offline download clear-cache";
    private const string RemoteNamesWithValue = "timeout expiry remote-cache-dir trusted-hosts cacert";

    /// <summary>Those that the users of an installed bundle need.</summary>
    public static bool IsForBundleUsers(Parameter flag) =>
        flag.Name is "help" or "version" or "verbose" or "dry" or "yes" or "menu";

    /// <summary>Why one of go-task's flags is refused, or null.</summary>
    public static string? RefusalOf(Parameter flag) =>
        !flag.IsHidden ? null
        : flag.Name is "experiments" or "force-all" ? "snab has none of go-task's experiments"
        : $"{RemoteNames} {RemoteNamesWithValue}".Split(' ').Contains(flag.Name) ? "snab reads no remote Taskfiles"
        : null;

    /// <param name="format">Null when there is no file, which allows every flag.</param>
    public static List<Parameter> For(FileFormat? format)
    {
        var isGoTask = format != FileFormat.Snabfile;
        char? GoTaskOnly(char letter) => isGoTask ? letter : null;
        Parameter Locator(Parameter flag) => flag with { IsHidden = !isGoTask, IsPersistent = isGoTask };
        List<Parameter> flags =
        [
            Flag("help", 'h', "Show help"),
            Flag("version", null, "Show the version"),
            Flag("verbose", 'v', "Show each cmd and the task's time; -vv each cmd's time too", Count),
            Flag("trace", null, "Like -vv, and name the file and each task as it starts"),
            Flag("dry", GoTaskOnly('n'), "Show the cmds without running them"),
            Flag("yes", 'y', "Answer yes to every confirmation"),
            Flag("menu", 'm', "Choose a command from a list"),
            Flag("list", 'l', "List the commands"),
            Flag("json", GoTaskOnly('j'), "With --list, print JSON"),
            Flag("force", GoTaskOnly('f'), "Run tasks even when they are up to date"),
            Flag("watch", 'w', "Run again whenever the sources change"),
            Flag(
                "interval",
                GoTaskOnly('I'),
                "How long --watch waits for changes to settle",
                ParameterType.Duration
            ) with
            {
                Min = "1ms",
                Max = "24h",
            },
            Flag("status", null, "Run nothing, and fail unless the task is up to date"),
            Flag("summary", null, "Describe the task and its cmds"),
            Flag("silent", GoTaskOnly('s'), "Do not print the cmds"),
            Flag("output", GoTaskOnly('o'), "How to show the output of cmds", ParameterType.String) with
            {
                Choices = ["interleaved", "group", "prefixed"],
            },
            Flag("concurrency", GoTaskOnly('C'), "How many tasks may run at once; 0 for any number", Int) with
            {
                Min = "0",
            },
            Flag("keep-going", null, "After a failure, run what does not depend on it"),
            Flag("failfast", GoTaskOnly('F'), "End the other tasks as soon as one fails"),
            Flag("debug", null, "Wait for Enter before each cmd"),
            Flag("snabfile", null, "The file to use, or its folder", ParameterType.Path) with
            {
                IsHidden = true,
            },
            Locator(Flag("taskfile", 't', "The Taskfile to use; - for stdin", ParameterType.Path)),
            Locator(Flag("dir", 'd', "The folder to look for a Taskfile in", Dir)),
            Locator(Flag("global", 'g', "Use the Taskfile in your home folder")),
        ];
        return isGoTask ? [.. flags, .. GoTaskFlags()] : flags;
    }

    private static IEnumerable<Parameter> GoTaskFlags() =>
        [
            Flag("list-all", 'a', "List the tasks without a description too"),
            Flag("sort", null, "The order of --list", ParameterType.String) with
            {
                Choices = ["default", "alphanumeric", "none"],
            },
            Flag("no-status", null, "With --json, do not check whether tasks are up to date"),
            Flag("nested", null, "With --json, nest the namespaces"),
            Flag("parallel", 'p', "Run the named tasks side by side"),
            Flag("exit-code", 'x', "Exit with the failed cmd's code, not 201"),
            Flag("interactive", null, "Ask for required variables that are missing"),
            Flag("output-group-begin", null, "A template to print before grouped output", ParameterType.String),
            Flag("output-group-end", null, "A template to print after grouped output", ParameterType.String),
            Flag("output-group-error-only", null, "Show grouped output only when a cmd fails"),
            Flag("color", 'c', "Use colour on a terminal") with
            {
                Default = ["true"],
            },
            Flag("disable-fuzzy", null, "Do not suggest a task for a mistyped name"),
            Flag("temp-dir", null, "Where to keep freshness state", ParameterType.Path),
            Flag("init", 'i', "Write a new Taskfile"),
            Flag("completion", null, "Print a shell's completion script", ParameterType.String) with
            {
                Choices = Completion.CompletionScripts.Shells,
            },
            Flag("server", null, "Serve the tasks on a WebSocket"),
            .. ServerFlags(),
            .. $"experiments force-all {RemoteNames}"
                .Split(' ')
                .Select(name => Flag(name, null, "") with { IsHidden = true }),
            .. RemoteNamesWithValue
                .Split(' ')
                .Select(name => Flag(name, null, "", ParameterType.String) with { IsHidden = true }),
        ];

    public static Parameter[] ServerFlags() =>
        [
            Flag("port", null, "The server's port; 0 picks a free one", Int) with
            {
                Min = "0",
                Max = "65535",
                Default = ["9090"],
            },
            Flag("use-tls", null, "Serve wss:// with a certificate and its key"),
            Flag("cert", null, "The server's certificate, as PEM", ParameterType.Path) with
            {
                Default = ["localhost.pem"],
            },
            Flag("cert-key", null, "The certificate's key, as PEM", ParameterType.Path) with
            {
                Default = ["localhost-key.pem"],
            },
        ];

    public static Parameter Flag(string name, char? shorthand, string usage, ParameterType type = Bool) =>
        new()
        {
            Name = name,
            Shorthand = shorthand,
            Usage = usage,
            Type = type,
            IsPersistent = true,
        };
}
