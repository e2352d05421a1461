using System.Text;
using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Results;
using Snab.Core.Running.Binding;

namespace Snab.Core.Running.Output;

/// <summary>The rendered texts that go around a cmd's output.</summary>
internal sealed record OutputLabels(string Prefix, string Begin, string End)
{
    public static readonly OutputLabels None = new("", "", "");

    /// <summary>The call whose block the output goes into.</summary>
    public TaskRequest? Owner { get; init; }
}

/// <summary>Connects each cmd to the user in the run's output style.</summary>
internal sealed class OutputRouter(IRunHost host, OutputSettings settings, Lock? writing = null)
{
    private readonly Lock _writing = writing ?? new();
    private readonly List<LeftJob> _jobs = [];
    private readonly Dictionary<TaskRequest, OutputBlock> _blocks = new(ReferenceEqualityComparer.Instance);

    private (bool Stdout, bool Stderr) Terminals =>
        host.SharesStreams && !ThisSystem.IsWindows ? (Libc.isatty(1) == 1, Libc.isatty(2) == 1) : default;

    public OutputLabels LabelsOf(TaskRequest request, Func<string> prefix, Func<TemplateText, string> show)
    {
        string Line(TemplateText? text) => text is null ? "" : show(text) + "\n";
        return settings.Style switch
        {
            OutputStyle.Prefixed => OutputLabels.None with { Prefix = host.PrefixOf(prefix()) },
            OutputStyle.Group => new OutputLabels("", Line(settings.GroupBegin), Line(settings.GroupEnd))
            {
                Owner = request,
            },
            _ => OutputLabels.None,
        };
    }

    /// <summary>Under <c>per: task</c>, holds the output of all the call's cmds until the block is disposed of.</summary>
    public OutputBlock? OpenBlock(TaskRequest request)
    {
        if (settings is not { Style: OutputStyle.Group, GroupsByTask: true })
            return null;
        lock (_writing)
            return _blocks[request] = new OutputBlock(block => Close(block, request));
    }

    /// <param name="start">Runs the cmd in a context, and gives its exit code.</param>
    /// <param name="logs">Each log gets a copy of the output.</param>
    public int Route(
        OutputLabels labels,
        ProcessContext context,
        Func<ProcessContext, int> start,
        IReadOnlyList<OutputLog> logs
    )
    {
        var style = context.IsInteractive ? OutputStyle.Interleaved : settings.Style;
        if (style == OutputStyle.Interleaved && host.SharesStreams && logs.Count == 0)
            return start(context);
        if (style == OutputStyle.Interleaved && logs.Count > 0)
        {
            context = context with { SeesTerminal = Terminals };
            foreach (var log in logs)
                log.NoteTerminals(context.SeesTerminal);
        }
        return Run(context, start, () => Open(style, labels), logs);
    }

    /// <summary>A service's output is never held back, and where several services write, it must be told apart.</summary>
    public OutputRouter ForService(bool isOneOfSeveral)
    {
        var isPrefixed =
            settings.Style == OutputStyle.Prefixed
            || (isOneOfSeveral && (settings.IsDefault || settings.Style == OutputStyle.Group));
        return new(host, new OutputSettings(isPrefixed ? OutputStyle.Prefixed : OutputStyle.Interleaved), _writing);
    }

    /// <param name="labels">Null shows nothing.</param>
    /// <param name="newReader">Makes a reader for each stream, which gets a copy without colours.</param>
    public int RouteWithCopy(
        OutputLabels? labels,
        ProcessContext context,
        Func<ProcessContext, int> start,
        Func<PrefixedLines> newReader
    )
    {
        Outlet Copied()
        {
            var shown = labels is null
                ? new Outlet(ProcessContext.Discard, ProcessContext.Discard)
                : Open(settings.Style, labels);
            var (stdout, stderr) = (newReader(), newReader());
            var first = shown.Stdout + new PlainText(stdout.Add).Add;
            var second = shown.Stderr == shown.Stdout ? first : shown.Stderr + new PlainText(stderr.Add).Add;
            return new Outlet(first, second, shown.Finish + (_ => stdout.End()) + (_ => stderr.End()));
        }
        return Run(context with { SeesTerminal = Terminals }, start, Copied, logs: []);
    }

    /// <summary>Shows recorded output as if the cmds gave it now, here.</summary>
    /// <param name="project">The folder from which the marks in the output lead.</param>
    public void Replay(OutputLabels labels, ResultEntry entry, string project, IReadOnlyList<OutputLog> logs)
    {
        var wantsColour =
            settings.Style == OutputStyle.Interleaved && Environment.GetEnvironmentVariable("NO_COLOR") is null or "";
        var (stdoutHasColour, stderrHasColour) = wantsColour ? Terminals : default;
        Outlet? outlet = null;
        entry.Replay(
            (channel, bytes) =>
            {
                outlet ??= Logged(Open(settings.Style, labels), logs);
                if (channel is Channel.PathOnStdout or Channel.PathOnStderr)
                    bytes = OsText.Encode(Folders.Resolve(OsText.Decode(bytes).Replace("\0", ""), project));
                switch (channel)
                {
                    case Channel.Stdout or Channel.PathOnStdout:
                        outlet.Stdout(bytes);
                        break;
                    case Channel.Stderr or Channel.PathOnStderr:
                        outlet.Stderr(bytes);
                        break;
                    case Channel.TerminalStdout when !stdoutHasColour:
                        outlet = outlet with { Stdout = new PlainText(outlet.Stdout).Add };
                        break;
                    case Channel.TerminalStderr when !stderrHasColour:
                        outlet = outlet with { Stderr = new PlainText(outlet.Stderr).Add };
                        break;
                    case Channel.EndOfCommand:
                        outlet.Finish?.Invoke(0);
                        outlet = null;
                        break;
                    default:
                        foreach (var log in logs)
                            log.Add(channel, []);
                        break;
                }
            }
        );
        outlet?.Finish?.Invoke(0);
    }

    /// <summary>Gives both streams to one sink, whatever the style.</summary>
    public int SendTo(ByteSink sink, ProcessContext context, Func<ProcessContext, int> start) =>
        Run(context, start, () => new Outlet(sink, sink), logs: []);

    /// <summary>Stops following the jobs that cmds have left in the background.</summary>
    /// <param name="ends">The jobs are ended, and do not live on.</param>
    public void CloseJobs(bool ends)
    {
        lock (_jobs)
        {
            _ = Workers.Run(_jobs.Count, _jobs.Count, index => _jobs[index].Close(ends));
            _jobs.Clear();
        }
    }

    private static Outlet Logged(Outlet outlet, IReadOnlyList<OutputLog> logs)
    {
        void Log(Channel channel, ReadOnlySpan<byte> bytes)
        {
            foreach (var log in logs)
                log.Add(channel, bytes);
        }

        if (logs.Count == 0)
            return outlet;
        ByteSink stdout = bytes => Log(Channel.Stdout, bytes),
            stderr = bytes => Log(Channel.Stderr, bytes);
        Action<int> finish = _ => Log(Channel.EndOfCommand, []);
        return new Outlet(stdout + outlet.Stdout, stderr + outlet.Stderr, finish + outlet.Finish);
    }

    private Outlet Open(OutputStyle style, OutputLabels labels) =>
        style switch
        {
            OutputStyle.Prefixed => Prefixed(labels),
            OutputStyle.Group => Grouped(labels),
            _ => new Outlet(host.Stdout, host.Stderr),
        };

    private int Run(
        ProcessContext context,
        Func<ProcessContext, int> start,
        Func<Outlet> open,
        IReadOnlyList<OutputLog> logs
    )
    {
        var outlet = Logged(open(), logs);
        LeftJob? left = null;
        var exitCode = -1;
        try
        {
            return exitCode = start(
                context with
                {
                    Stdout = outlet.Stdout,
                    Stderr = outlet.Stderr,
                    OnLeftJob = job => left = job,
                }
            );
        }
        finally
        {
            outlet.Finish?.Invoke(exitCode);
            if (left is not null)
                Follow(left, open(), exitCode);
        }
    }

    private void Follow(LeftJob job, Outlet outlet, int exitCode)
    {
        job.Follow(outlet.Stdout, outlet.Stderr, () => outlet.Finish?.Invoke(exitCode));
        lock (_jobs)
            _jobs.Add(job);
    }

    // As in go-task, both streams of the cmd go to stdout, in the order in which they were written.
    private Outlet Prefixed(OutputLabels labels)
    {
        var lines = new PrefixedLines(Encoding.UTF8.GetBytes(labels.Prefix), Write);
        ByteSink sink = lines.Add;
        return new Outlet(sink, sink, _ => lines.End());
    }

    private Outlet Grouped(OutputLabels labels)
    {
        var held = new HeldOutput();
        ByteSink sink = held.Add;
        return new Outlet(sink, sink, exitCode =>
        {
            using (held)
            {
                lock (_writing)
                {
                    if (labels.Owner is not null && _blocks.TryGetValue(labels.Owner, out var block))
                        block.Add(labels, held, exitCode != 0);
                    else
                        WriteGroup(labels, held, exitCode != 0);
                }
            }
        });
    }

    private void Close(OutputBlock block, TaskRequest request)
    {
        lock (_writing)
        {
            _blocks.Remove(request);
            WriteGroup(block.Labels, block.Output, block.HasFailure);
        }
    }

    private void WriteGroup(OutputLabels labels, HeldOutput held, bool hasFailed)
    {
        if (held.IsEmpty || (settings.ErrorOnly && !hasFailed))
            return;
        // A marker counts only at the start of a line, and the next one may be another group's.
        var lineEnd = held.EndsInLine && labels.Begin + labels.End != "" ? "\n" : "";
        host.Stdout(Encoding.UTF8.GetBytes(labels.Begin));
        held.CopyTo(host.Stdout);
        host.Stdout(Encoding.UTF8.GetBytes(lineEnd + labels.End));
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        lock (_writing)
            host.Stdout(bytes);
    }

    /// <param name="Finish">Is given the cmd's exit code, when no more output will come.</param>
    private sealed record Outlet(ByteSink Stdout, ByteSink Stderr, Action<int>? Finish = null);
}
