using Snab.Core.Checking;
using Snab.Core.Loading.Decoding;
using Snab.Core.Loading.Imports;
using Snab.Core.Platform;

namespace Snab.Core.Loading;

/// <summary>Turns a file and its includes into a <see cref="Bundle"/>, or throws with everything that is wrong.</summary>
internal sealed class BundleLoader
{
    private readonly List<Diagnostic> _faults = [];
    private readonly DocumentReader _reader;

    /// <param name="cache">Null checks all that can be checked without running, as <c>validate</c> does.</param>
    public BundleLoader(UserCache? cache) => _reader = new DocumentReader(cache, _faults);

    /// <summary>The root file's format, known even when loading fails.</summary>
    public FileFormat? Format => _reader.RootFormat;

    /// <summary>A bundle for a folder that has only other runners' files.</summary>
    public static Bundle FromOtherRunners(IReadOnlyList<string> paths)
    {
        var folder = Path.GetDirectoryName(paths[0])!;
        List<TaskEntry> tasks = [];
        foreach (var path in paths)
            ImportedTasks.Add(tasks, path, ImportedTasks.OriginOf(path), new Inclusion());
        return new Bundle
        {
            Path = paths[0],
            Folder = folder,
            Format = FileFormat.Snabfile,
            Name = Path.GetFileName(folder),
            Tasks = new TaskTable(tasks),
            Origin = ImportedTasks.OriginOf(paths[0]),
            StateFolder = ".snab",
            SourcePaths = paths,
        };
    }

    /// <param name="folder">Where a Taskfile's tasks run, when not beside it.</param>
    public Bundle Load(SourceFile file, FileFormat expected, string? folder = null)
    {
        var document = _reader.Read(file, expected);
        folder ??= Path.GetDirectoryName(file.Path)!;
        var collector = new TaskCollector(_reader, _faults, document, folder);
        var origin = collector.Collect();

        var fields = new DecodingContext(document.Dialect, "", _faults).Open(document.Root);
        var isTaskfile = document.Dialect.IsTaskfile;
        var bundle = new Bundle
        {
            Path = file.Path,
            Folder = folder,
            Format = document.Dialect.Format,
            Name = fields.Text("name") ?? Path.GetFileName(folder),
            NameSpan = fields["name"]?.Span ?? default,
            Version = isTaskfile ? null : fields.Text("version"),
            Description = fields.Description(),
            Flags = fields.Flags(),
            Tasks = new TaskTable(collector.Tasks),
            Origin = origin,
            DefaultTask = fields.Literal("default"),
            RootTask = collector.RootTask,
            Output = collector.Output ?? new OutputSettings(),
            WatchInterval = fields.Duration("interval"),
            StateFolder = isTaskfile ? Path.Join(".task", "snab") : ".snab",
            PackedFiles = collector.PackedFiles,
            SourcePaths = collector.Paths,
        };
        return Checked(bundle);
    }

    private Bundle Checked(Bundle bundle)
    {
        if (_faults.Count == 0 && _reader.AreKnownSound)
            return bundle;
        // This decodes every task, which may add faults too.
        _faults.AddRange(DeclarationChecks.Run(bundle));
        var isBroken = _faults.Exists(fault => !fault.IsWarning);
        if (_reader.ChecksEverything || (isBroken && bundle.Format == FileFormat.Snabfile))
            _faults.AddRange(UsageChecks.OfEverything(bundle));
        if (_faults.Count == 0)
        {
            _reader.Remember();
            return bundle;
        }
        var faults = Diagnostic.InFileOrder(_faults);
        return faults.Exists(fault => !fault.IsWarning)
            ? throw new SnabException(FailureKind.WrongShape, faults)
            : bundle with
            {
                Warnings = faults,
            };
    }
}
