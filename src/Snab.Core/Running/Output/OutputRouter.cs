using System.Text;
using Snab.Core.Model;
using Snab.Core.Processes;

namespace Snab.Core.Running.Output;

/// <summary>The rendered texts that go around a cmd's output.</summary>
internal sealed record OutputLabels(string Prefix, string Begin, string End)
{
    public static readonly OutputLabels None = new("", "", "");
}

/// <summary>Connects each cmd to the user in the run's output style.</summary>
internal sealed class OutputRouter(IRunHost host, OutputSettings settings)
{
    private readonly Lock _writing = new();

    public static string PrefixOf(TaskRun run) => run.Task.Prefix is { } prefix ? run.Show(prefix) : run.Name;

    public OutputLabels LabelsOf(TaskRun run)
    {
        string Line(TemplateText? text) => text is null ? "" : run.Show(text) + "\n";
        return settings.Style switch
        {
            OutputStyle.Prefixed => OutputLabels.None with { Prefix = $"[{PrefixOf(run)}] " },
            OutputStyle.Group => new OutputLabels("", Line(settings.GroupBegin), Line(settings.GroupEnd)),
            _ => OutputLabels.None,
        };
    }

    /// <param name="start">Runs the cmd with these sinks for stdout and stderr, and gives its exit code.</param>
    public int Route(OutputLabels labels, bool isInteractive, Func<ByteSink?, ByteSink?, int> start)
    {
        if (isInteractive || settings.Style == OutputStyle.Interleaved)
            return host.SharesStreams ? start(null, null) : start(host.Stdout, host.Stderr);
        return settings.Style == OutputStyle.Prefixed ? RunPrefixed(labels, start) : RunGrouped(labels, start);
    }

    // As in go-task, both streams of the cmd go to stdout, in the order in which they were written.
    private int RunPrefixed(OutputLabels labels, Func<ByteSink?, ByteSink?, int> start)
    {
        var lines = new PrefixedLines(Encoding.UTF8.GetBytes(labels.Prefix), Write);
        ByteSink sink = lines.Add;
        try
        {
            return start(sink, sink);
        }
        finally
        {
            lines.End();
        }
    }

    private int RunGrouped(OutputLabels labels, Func<ByteSink?, ByteSink?, int> start)
    {
        using var held = new HeldOutput();
        ByteSink sink = held.Add;
        var exitCode = -1;
        try
        {
            return exitCode = start(sink, sink);
        }
        finally
        {
            if (!held.IsEmpty && (exitCode != 0 || !settings.ErrorOnly))
            {
                lock (_writing)
                {
                    host.Stdout(Encoding.UTF8.GetBytes(labels.Begin));
                    held.CopyTo(host.Stdout);
                    host.Stdout(Encoding.UTF8.GetBytes(labels.End));
                }
            }
        }
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        lock (_writing)
            host.Stdout(bytes);
    }
}
