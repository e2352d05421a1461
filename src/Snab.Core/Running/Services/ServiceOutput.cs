using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Services;

/// <summary>Shows a service's output as it comes, and reads along.</summary>
/// <param name="hear">Gets each line, without colours.</param>
internal sealed class ServiceOutput(TaskRun run, bool isOneOfSeveral, Action<string> hear)
{
    private const int LinesKept = 20;

    private readonly OutputRouter _router = run.Session.Output.ForService(isOneOfSeveral);
    private readonly Queue<string> _last = [];

    private OutputLabels Labels => field ??= run.LabelsFor(_router);

    public int Route(ProcessContext context, Func<ProcessContext, int> start, bool isQuiet) =>
        _router.RouteWithCopy(isQuiet ? null : Labels, context, start, () => new PrefixedLines([], Note));

    public void Close() => _router.CloseJobs(ends: true);

    public string LastLines()
    {
        lock (_last)
            return run.Session.Secrets.Masked(string.Join('\n', _last.Select(line => "  " + line)));
    }

    private void Note(ReadOnlySpan<byte> wholeLines)
    {
        lock (_last)
        {
            foreach (var line in OsText.Decode(wholeLines[..^1].ToArray()).Split('\n'))
            {
                hear(line.TrimEnd('\r'));
                _last.Enqueue(line.TrimEnd('\r'));
                if (_last.Count > LinesKept)
                    _last.Dequeue();
            }
        }
    }
}
