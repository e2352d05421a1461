using System.Globalization;
using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <param name="Version">The start of the output's digest.</param>
internal readonly record struct RecordedOutput(ulong Version, bool IsMade, bool IsAdopted = false)
{
    public string Kind =>
        !IsMade ? "found"
        : IsAdopted ? "adopted"
        : "made";
}

/// <summary>What is remembered of a task's last run.</summary>
/// <param name="Fingerprint">Null when that run was no success.</param>
/// <param name="Outputs">By their whole paths.</param>
internal sealed record TaskState(string? Fingerprint, Dictionary<string, RecordedOutput> Outputs)
{
    /// <summary>Stands for the fingerprint of a run whose inputs changed under it.</summary>
    public const string Disturbed = "disturbed";

    /// <summary>Stands for the fingerprint of an audit, which keeps no result and so must not spare the next run.</summary>
    public const string Audited = "audited";

    /// <summary>The outputs came from a store, so the tool that made them may not know them.</summary>
    public bool IsRestored { get; init; }

    /// <summary>The success is that of an earlier version, and the task has not run since.</summary>
    public bool IsUpgraded { get; init; }

    public static TaskState Of(string? fingerprint, List<OutputFile> outputs) =>
        new(fingerprint, outputs.ToDictionary(output => output.Path, output => output.Recorded));
}

/// <summary>
/// Stores a <see cref="TaskState"/>, and beside it the <see cref="InputRecord"/> that only an explanation reads. A
/// project that cannot be written to keeps both in the user's cache.
/// </summary>
/// <param name="root">Outputs are named from here, so that a project can be moved.</param>
/// <param name="secrets">Gives the secrets that are known by now.</param>
internal sealed class StateFile(string folder, string name, string root, Func<List<string>> secrets)
{
    public const string RecordEnding = ".inputs";

    private const string NoSuccess = "running";
    private const string Upgraded = "upgraded";
    private const string Restored = "restored";

    /// <summary>
    /// The root file's folder of state, when this state lies in a sub-project. An empty file there vouches for the
    /// state, so that removing the root's folder still makes every task run again.
    /// </summary>
    public string? WitnessFolder { get; init; }

    public StateRows Rows => new(secrets());

    /// <summary>Changes with every write of the state.</summary>
    public FileStamp? Stamp => Newest is { } path ? FileStamp.Of(path) : null;

    /// <summary>The path of the state. Null when the task has none.</summary>
    public string? Newest
    {
        get
        {
            var (own, fallback) = (FileStamp.Of(ProjectPath), FallbackPath is { } path ? FileStamp.Of(path) : null);
            if (fallback is not null && !(own?.Modified > fallback.Value.Modified))
                return FallbackPath;
            return own is null ? null : ProjectPath;
        }
    }

    private string ProjectPath => Path.Join(folder, name);

    private string? FallbackPath =>
        field ??= UserCache.Root is { } cache ? Path.Join(cache, "state", UserCache.KeyFor(ProjectPath)) : null;

    /// <summary>A file's name that starts with what a reader would look for.</summary>
    public static string NameFor(string task, string identity)
    {
        var readable = string.Concat(task.Take(60).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        return $"{readable}-{UserCache.KeyFor(identity)[..12]}";
    }

    /// <summary>Null when the task never ran. Damaged state is that of a run that was no success.</summary>
    public TaskState? Read()
    {
        if (Newest is not { } path)
            return null;
        var (line, body) = Rows.Read(path) ?? ("", "");
        var isWhole = body.Count('\0') % 3 == 0 && line.EndsWith($" {body.Count('\0') / 3}", StringComparison.Ordinal);
        if (!isWhole || line.Split(' ') is not ["snab-state", "3", var status, var fingerprint, _])
            return new TaskState(null, []);
        Dictionary<string, RecordedOutput> outputs = [];
        foreach (var (kind, file, hash) in StateRows.Parse(body))
        {
            if (kind == "witness" && FileStamp.Of(Path.Join(root, file)) is null)
                return null;
            if (ulong.TryParse(hash, NumberStyles.AllowHexSpecifier, null, out var version))
                outputs[Folders.Resolve(file, root)] = new(version, kind is "made" or "adopted", kind == "adopted");
        }
        return new TaskState(status == NoSuccess ? null : fingerprint, outputs)
        {
            IsUpgraded = status == Upgraded,
            IsRestored = status == Restored,
        };
    }

    /// <summary>Null when the record is missing, or is that of another success.</summary>
    public InputRecord? RecordOf(TaskState state) =>
        Rows.Read(Newest + RecordEnding) is var (line, body) && line == RecordLine(state)
            ? new InputRecord(StateRows.Parse(body))
            : null;

    /// <summary>Returns why the state could not be written, or null.</summary>
    public string? Write(TaskState state, InputList? inputs = null)
    {
        List<StateRow> rows = [];
        if (WitnessFolder is { } other && Unless.Refused(() => WriteWitness(other)) is null)
            rows.Add(new StateRow("witness", FileNames.From(root, Path.Join(other, WitnessName))));
        foreach (var (path, output) in state.Outputs)
            rows.Add(new StateRow(output.Kind, FileNames.From(root, path), output.Version.ToString("x", null)));
        var success =
            state.IsUpgraded ? Upgraded
            : state.IsRestored ? Restored
            : "succeeded";
        var line = $"snab-state 3 {(state.Fingerprint is null ? NoSuccess : success)} {state.Fingerprint} {rows.Count}";
        var failure = Write(stream => Rows.Write(stream, line, rows));
        // Without the record a reason is only vaguer, so a failure here is passed over.
        if (inputs is not null && Newest is { } written && !(state.IsRestored && HasRecordOf(state)))
            Unless.Refused(() =>
                AtomicFile.Write(written + RecordEnding, stream =>
                    Rows.Write(stream, RecordLine(state), InputRecord.RowsOf(inputs))
                )
            );
        return failure;
    }

    public void Remove()
    {
        if (Newest is { } path)
            Unless.Refused(() => Array.ForEach([path, path + RecordEnding], File.Delete));
    }

    private string WitnessName => $"{name}-{UserCache.KeyFor(FileNames.From(WitnessFolder!, folder))[..6]}";

    // Restoring removed outputs changes no input, and the record of thousands of sources is slow to write.
    private bool HasRecordOf(TaskState state) =>
        FileBytes
            .Tail(Newest + RecordEnding, Array.MaxLength)
            .AsSpan()
            .StartsWith(OsText.Encode(RecordLine(state) + "\n"));

    private static string RecordLine(TaskState state) => $"snab-inputs 1 {state.Fingerprint}";

    private static void MakeFolder(string folder)
    {
        var (isNew, gitignore) = (!Directory.Exists(folder), Path.Join(folder, ".gitignore"));
        Directory.CreateDirectory(folder);
        if (isNew)
            AtomicFile.Write(gitignore, "*\n"u8.ToArray());
        else if (!Path.Exists(gitignore) && File.Exists(Path.Join(folder, "snab.schema.json")))
            AtomicFile.Write(gitignore, "*\n!snab.schema.json\n"u8.ToArray());
    }

    private void WriteWitness(string other)
    {
        MakeFolder(other);
        File.OpenHandle(Path.Join(other, WitnessName), FileMode.OpenOrCreate, FileAccess.Write).Dispose();
    }

    private string? Write(Action<Stream> write)
    {
        var failure = Unless.Refused(() =>
        {
            MakeFolder(folder);
            AtomicFile.Write(ProjectPath, write);
        });
        if (failure is null)
            return null;
        // On a full disk an older success could not be replaced, and must not stand.
        Unless.Refused(() => File.Delete(ProjectPath));
        return FallbackPath is { } fallback && Unless.Refused(() => WritePrivately(fallback, write)) is null
            ? null
            : failure;
    }

    private static void WritePrivately(string path, Action<Stream> write)
    {
        UserCache.CreateSection(Path.GetDirectoryName(path)!);
        File.Delete(path);
        AtomicFile.Write(path, write, AtomicFile.Private);
    }
}
