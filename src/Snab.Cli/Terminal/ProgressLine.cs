using System.Diagnostics;

namespace Snab.Cli.Terminal;

/// <summary>One line at the bottom of the terminal, for a long run whose grouped output would otherwise show nothing.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const string ClearLine = "\r\e[K";
    private const string Spinner = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";

    private readonly Lock _gate = new();
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly List<CallInfo> _running = [];
    private readonly TaskTable _tasks;
    private readonly Timer _timer;
    private int _done;
    private int _failed;
    private int _hiders;
    private int _frame;
    private bool _isDrawn;
    private bool _isLineOpen;

    public ProgressLine(TaskTable tasks)
    {
        _tasks = tasks;
        _timer = new Timer(_ => Draw(), null, TimeSpan.FromSeconds(1), TimeSpan.FromMilliseconds(100));
    }

    public void Note(RunEvent happened)
    {
        lock (_gate)
        {
            if (happened is TaskStarted started)
                _running.Add(started.Call);
            if (
                happened is TaskEnded ended
                && _running.Find(call => call.Identity == ended.Call.Identity) is { } running
            )
            {
                _running.Remove(running);
                _ = ended.Failure is null ? _done++ : _failed++;
            }
            if (happened is CommandStarted)
                Clear();
        }
    }

    /// <summary>Takes the line away while something else is written.</summary>
    public IDisposable Hide(bool leavesLineOpen = false)
    {
        lock (_gate)
        {
            Clear();
            (_hiders, _isLineOpen) = (_hiders + 1, leavesLineOpen);
            return new Hider(this);
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        Hide();
    }

    private void Clear()
    {
        if (_isDrawn)
            Streams.Error.TryWrite(ClearLine);
        _isDrawn = false;
    }

    private void Draw()
    {
        lock (_gate)
        {
            var isTaskTalking = _running.Exists(call => _tasks.Named(call.Task)?.Interactive == true);
            if (_hiders > 0 || _isLineOpen || _running.Count == 0 || isTaskTalking)
                return;
            var seconds = (int)Stopwatch.GetElapsedTime(_started).TotalSeconds;
            var counts = $"{_running.Count} running, {_done} done, {_failed} failed, {seconds}s";
            var line =
                $"{Spinner[_frame++ % Spinner.Length]} {counts}: {string.Join(", ", _running.Select(call => call.Label))}";
            var fitting = Cells.Cut(line, Streams.Error.Width - 1);
            Streams.Error.TryWrite(ClearLine + Style.For(Streams.Error).Cyan(fitting));
            _isDrawn = true;
        }
    }

    private sealed class Hider(ProgressLine line) : IDisposable
    {
        public void Dispose()
        {
            lock (line._gate)
                line._hiders--;
        }
    }
}
