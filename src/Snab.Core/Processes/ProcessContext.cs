using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>Takes a stretch of a process's output.</summary>
internal delegate void ByteSink(ReadOnlySpan<byte> bytes);

/// <summary>Where a process runs and what it is connected to.</summary>
/// <param name="Environment">Changes to snab's own environment; null removes a variable.</param>
internal sealed record ProcessContext(string Folder, IReadOnlyDictionary<string, string?> Environment)
{
    public static readonly ByteSink Discard = _ => { };

    public ProcessContext(string folder)
        : this(folder, new Dictionary<string, string?>()) { }

    /// <summary>Null gives the process snab's own stream, with no pipe in between.</summary>
    public ByteSink? Stdout { get; init; }

    /// <summary>When it is the same sink as <see cref="Stdout"/>, the two share a pipe and keep their order, except on Windows.</summary>
    public ByteSink? Stderr { get; init; }

    /// <summary>Which of the streams with a sink look like a terminal to the process. Not on Windows.</summary>
    public (bool Stdout, bool Stderr) SeesTerminal { get; init; }

    public bool MergesStreams => Stdout is not null && Stdout == Stderr;

    /// <summary>Takes over a background job that still holds the pipes when the process has ended. Without it, that is waited for.</summary>
    public Action<LeftJob>? OnLeftJob { get; init; }

    /// <summary>Hears of the process's tree, to end later what the process leaves behind.</summary>
    public Action<ProcessTree>? OnStart { get; init; }

    public bool HasNoInput { get; init; }

    /// <summary>The process gets no signal from the terminal or from snab, and ends only by <see cref="Cancellation"/>.</summary>
    public bool IsService { get; init; }

    /// <summary>The program uses Ctrl-C itself, so repeated presses do not kill it.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Ends the process and everything that it started.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>How many signals came too early to be meant for this process.</summary>
    public int SignalsSeen { get; init; }

    /// <summary>Whether a variable holds a value of one run, which a snab started by that run must not inherit.</summary>
    public static bool IsRunValue(string name) =>
        name.StartsWith("SNAB_", StringComparison.Ordinal)
        && name.Split('_') is [_, "FLAG" or "ARG" or "TEXT" or "WORD", _, ..];

    public string? Variable(string name) =>
        Environment.TryGetValue(name, out var value) ? value : System.Environment.GetEnvironmentVariable(name);

    public ProcessContext With(string name, string? value) =>
        this with
        {
            Environment = new Dictionary<string, string?>(Environment, ThisSystem.VariableNames) { [name] = value },
        };
}
