using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>
/// Reads <c>snab-state 1</c> and <c>snab-state 2</c>, so that a task stays up to date across an upgrade. Frozen: the
/// names and hashes here must stay as snab 1.0 made them.
/// </summary>
internal sealed class ReleasedState(TaskRun run, StateFile file)
{
    private readonly string _root = run.Session.Bundle.Folder;
    private readonly (string Line, string Body) _state = file.Rows.Read(file.Newest) ?? ("", "");

    private string[] Words => _state.Line.Split(' ');

    private bool IsSuccess => Words is ["snab-state", "1" or "2", _, var number] && long.TryParse(number, out _);

    private List<StateRow> RecordRows =>
        field ??=
            file.Rows.Read(file.Newest + StateFile.RecordEnding) is var (line, body)
            && IsSuccess
            && line == $"snab-inputs 1 {Words[2]}"
                ? StateRows.Parse(body)
                : [];

    /// <summary>Null when no earlier version has left state for the call.</summary>
    public static ReleasedState? Of(TaskRun run)
    {
        var (session, origin) = (run.Session, run.Task.Origin);
        var folder = Path.GetRelativePath(session.Bundle.Folder, run.Folder);
        StateFile FileFor(string name)
        {
            var identity =
                $"{Path.GetFileName(origin.File)}\0{name}\0{(run.Label == run.Request.Name ? name : run.Label)}\0{folder}";
            return new(
                session.StateFolder,
                StateFile.NameFor(name, identity),
                session.Bundle.Folder,
                session.Secrets.Known
            );
        }

        // A task that several includes lead to was stored under the name by which it was reached first.
        var twins =
            session.Bundle.IsIncludedTwice(origin) && !origin.Given.Any()
                ? session
                    .Bundle.Tasks.All.Select(task => task.Origin)
                    .Where(other => other.File == origin.File && !other.Given.Any())
                : [];
        var names = twins.Select(other => other.Namespace + run.Identity.Name).Prepend(run.Request.Name).Distinct();
        var newest = names.Select(FileFor).Where(file => file.Newest is not null).MaxBy(file => file.Stamp?.Modified);
        return newest is null ? null : new ReleasedState(run, newest);
    }

    public void Remove() => file.Remove();

    /// <summary>The outputs on record, with the digests that they have now. Only a task with <c>cache</c> noted which it had made.</summary>
    public TaskState WithoutInputs()
    {
        var listed = _state.Body.Split('\0')[..^1].Where(name => !StateRows.IsHidden(name));
        var outputs = listed
            .Select(name => Folders.Resolve(name, _root))
            .Distinct()
            .ToDictionary(path => path, _ => new RecordedOutput(1, false));
        var made = RecordRows
            .Where(row => row.Kind == "made")
            .ToLookup(row => Folders.Resolve(row.Name, _root), row => row.Hash);
        var keepsOutputs = run.Request.Conventions.RemembersOutputs || run.Task.Freshness.Cache is not null;
        foreach (var output in keepsOutputs ? run.ScanOutputs(null) : [])
        {
            var isUnchanged = output.Kind != EntryKind.File || made[output.Path].Contains($"{VersionOf(output.Path)}");
            outputs[output.Path] = output.Recorded with { IsMade = made.Contains(output.Path) && isUnchanged };
        }
        return new TaskState(IsSuccess ? "released" : null, outputs);
    }

    /// <summary>The state with today's fingerprint, if the earlier version would find the inputs unchanged.</summary>
    public TaskState Upgrade(TaskState state, TaskInputs? inputs, IReadOnlyList<ReachedTask> dependencies)
    {
        var isWhole = IsSuccess && (Words[1] == "1" ? _state.Body == "" : $"{_state.Body.Count('\0')}" == Words[3]);
        if (!isWhole || inputs is null)
            return isWhole ? state : state with { Fingerprint = null };
        try
        {
            if (inputs.Called is null)
                return HasSameFingerprint(inputs) && !inputs.Dependencies.Closure.Exists(HasRunSince)
                    ? state with
                    {
                        Fingerprint = inputs.Before.Fingerprint,
                    }
                    : state;
            var (key, keyHere) = new ReleasedKey(run, inputs, dependencies).Keys();
            return Words[2] == key || Words[2] == keyHere
                ? state with
                {
                    Fingerprint = Words[2] == key ? inputs.Before.Fingerprint : inputs.Before.FingerprintHere,
                }
                : state;
        }
        catch (SnabException e) when (e.Kind != FailureKind.Interrupted)
        {
            return state;
        }
    }

    /// <summary>Tells which sources differ, in today's hashes.</summary>
    public InputRecord? RecordFor(TaskInputs inputs)
    {
        var (now, versions) = (inputs.Before, VersionsOf(inputs));
        var unchanged = InputRecord
            .SourceRows(now)
            .Zip(versions, (row, version) => (row, Old: ((ulong)(version >> 64) * 0x9E3779B97F4A7C15) ^ (ulong)version))
            .ToDictionary(one => (one.row.Name, one.Old.ToString("x", null)), one => one.row);
        var rows = RecordRows
            .Where(row => row.Kind == InputRecord.Source)
            .Select(row => row with { Name = FileNames.From(now.Project.Folder, Folders.Resolve(row.Name, _root)) })
            .Select(row => unchanged.GetValueOrDefault((row.Name, row.Hash), row with { Hash = "" }));
        return RecordRows.Count == 0 ? null : new InputRecord(rows) { HasOnlySources = true };
    }

    public static UInt128 HashOf(string path)
    {
        var hash = new XxHash128();
        FileContent.Read(path, hash.Append);
        return hash.GetCurrentHashAsUInt128();
    }

    private static ulong VersionOf(string path)
    {
        var stamp = FileStamp.Of(path) ?? default;
        return ((ulong)stamp.Size * 0x9E3779B97F4A7C15) ^ (ulong)(stamp.Modified / 100);
    }

    // The old fingerprint knows nothing of what dependencies make, so it counts only until one of them has worked.
    private static bool HasRunSince(ReachedTask task) =>
        task.Outputs.Count > 0 && task.Run.Identity.State.Read() is { IsUpgraded: false };

    private static UInt128[] VersionsOf(TaskInputs inputs)
    {
        UInt128 OfStamp(FileStamp stamp) => new((ulong)stamp.Size, (ulong)stamp.Modified);
        if (inputs.Called is not null)
            return [.. inputs.Before.Digests.Select(digest => MemoryMarshal.Read<UInt128>(digest.AsSpan()))];
        return
        [
            .. inputs.Before.Files.Select(path =>
                inputs.Own.ComparesTimes ? OfStamp(FileStamp.Of(path) ?? default) : HashOf(path)
            ),
        ];
    }

    private bool HasSameFingerprint(TaskInputs inputs)
    {
        var (hash, comparesTimes) = (new XxHash128(), inputs.Own.ComparesTimes);
        bool Matches() => Convert.ToHexStringLower(hash.GetCurrentHash()) == Words[2];
        var recipe = inputs.Own.CountsCommands ? new ReleasedRecipe(run, isForKey: false) : null;
        hash.Append(
            Encoding.UTF8.GetBytes(
                $"{(comparesTimes ? "timestamp" : "checksum")}\0{recipe?.Commands.ToString().Replace(_root, "")}\0"
            )
        );
        foreach (var path in inputs.Before.Files)
            hash.Append([
                .. MemoryMarshal.AsBytes(path.AsSpan(Folders.Contains(_root, path) ? _root.Length : 0)),
                0,
                0,
            ]);
        if (Words[1] == "1" && comparesTimes)
            return Matches() && run.Files.IsBuiltSince(long.Parse(Words[3], null));
        hash.Append(MemoryMarshal.AsBytes(VersionsOf(inputs).AsSpan()));
        if (Words[1] == "2")
            hash.Append(Encoding.UTF8.GetBytes(recipe?.Details.Replace(_root, "").ToString() ?? ""));
        return Matches();
    }
}
