using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>Compares a task's files, as they are when this is made, with its last successful run.</summary>
internal sealed class SourceCheck(TaskInputs? inputs, FileSet generates, StateFile state)
{
    // Null for a task that only its status judges.
    private readonly InputState? _before = inputs?.Read();
    private Success? _last;

    /// <summary>Whether a success keeps the list of its outputs, each of which must then stay.</summary>
    public bool RemembersOutputs { get; init; }

    public static long NewestChange(IEnumerable<string> files) =>
        files.Select(file => FileStamp.Of(file)?.Modified ?? 0).DefaultIfEmpty().Max();

    public bool IsFresh()
    {
        // Globs that find nothing are more likely mistyped than unchanged, though go-task trusts them.
        if (!generates.IsComplete() || (inputs?.Recipe is not null && _before!.Files.Count == 0))
            return false;
        _last = state.LastSuccess();
        if (_last is null)
            return !state.Exists && IsFreshWithoutState();
        if (_last.FirstFormatStarted is { } started)
            return IsFreshByFirstFormat(_last.Fingerprint, started);
        return (_before is null || _before.Fingerprint == _last.Fingerprint) && !HasLostOutput(_last.Outputs);
    }

    /// <summary>After <see cref="IsFresh"/>, adds what state in the first format lacks.</summary>
    public void CompleteState()
    {
        if (_last?.FirstFormatStarted is not null)
            _ = RecordSuccess(_before);
    }

    public string? MarkRunning() => state.MarkRunning();

    /// <summary>Returns why the success could not be recorded, or null.</summary>
    public string? MarkSucceeded()
    {
        var after = inputs?.Read();
        // Nobody knows which version the cmds read of a source that changed under them.
        var isSettled = after?.Fingerprint == _before?.Fingerprint || OnlyOutputsHaveNewTimes(after!);
        return isSettled ? RecordSuccess(after) : null;
    }

    // A wide glob also takes in what the task generates, which gets a new time from every run.
    private bool OnlyOutputsHaveNewTimes(InputState after)
    {
        var isOutput = generates.Coverage();
        return inputs!.Hashes is null && _before!.Except(isOutput).SequenceEqual(after.Except(isOutput));
    }

    private string? RecordSuccess(InputState? seen) =>
        state.MarkSucceeded(seen?.Fingerprint ?? "status", RemembersOutputs ? generates.Outputs() : []);

    // Like make, go-task trusts outputs that are newer than their sources even if it never built them.
    private bool IsFreshWithoutState() =>
        inputs is null || (inputs is { Hashes: null, Recipe: null } && IsBuiltSince(0));

    private bool IsFreshByFirstFormat(string fingerprint, long started) =>
        inputs is null || (_before!.FirstFormat == fingerprint && (inputs.Hashes is not null || IsBuiltSince(started)));

    private bool IsBuiltSince(long started)
    {
        var built = Math.Max(started, NewestChange(generates.Files()));
        return built > 0 && NewestChange(_before!.Files) <= built;
    }

    // One that `generates` no longer names is no longer needed.
    private bool HasLostOutput(List<string> outputs)
    {
        var lost = outputs.FindAll(output => FileStamp.Of(output) is null);
        return lost.Count > 0 && lost.Any(generates.Coverage());
    }
}
