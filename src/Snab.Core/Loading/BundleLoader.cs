using Snab.Core.Checking;
using Snab.Core.Loading.Decoding;
using Snab.Core.Loading.Imports;
using Snab.Core.Loading.Remote;
using Snab.Core.Platform;

namespace Snab.Core.Loading;

/// <summary>Turns a file and its includes into a <see cref="Bundle"/>, or throws with everything that is wrong.</summary>
/// <param name="cache">Null checks all that can be checked without running, as <c>validate</c> does.</param>
internal sealed class BundleLoader(UserCache? cache, RemoteFiles? remoteFiles = null)
{
    private readonly ForeignKeys _foreignKeys = new();
    private TaskCollector? _collector;

    /// <summary>The root file's format, known even when loading fails.</summary>
    public FileFormat? Format { get; private set; }

    /// <summary>The folders of the root file's members, known even when one of them has a fault. Null when the root file has one.</summary>
    public IEnumerable<string>? MemberFolders => _collector?.MemberFolders?.Select(member => member.Path);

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

            SourcePaths = paths,
        };
    }

    /// <param name="folder">Where a Taskfile's tasks run, when not beside it.</param>
    public Bundle Load(SourceFile file, FileFormat expected, string? folder = null) =>
        Load((reader, _) => reader.Read(file, expected), folder ?? Path.GetDirectoryName(file.Path)!);

    public Bundle LoadRemote(string address, FileFormat expected, string folder) =>
        Load((_, remote) => remote.ReadRoot(address, expected), folder);

    private Bundle Load(Func<DocumentReader, RemoteIncludes, Document> readRoot, string folder)
    {
        while (true)
        {
            List<Diagnostic> faults = cache is null ? [.. _foreignKeys.Warnings] : [];
            var reader = new DocumentReader(cache, faults, _foreignKeys);
            var remote = new RemoteIncludes(remoteFiles, reader);
            var areFilesSound = true;
            try
            {
                return Checked(Assemble(readRoot(reader, remote), folder, reader, remote, faults), reader, faults);
            }
            catch (SnabException e) when (e.Kind != FailureKind.RemoteFile)
            {
                if (e.Kind == FailureKind.WrongShape && _foreignKeys.Drop(reader.LaxFiles, e.Diagnostics))
                    continue;
                areFilesSound = false;
                throw;
            }
            finally
            {
                Format = reader.RootFormat;
                remoteFiles?.EndLoad(keepsCopies: areFilesSound);
            }
        }
    }

    private Bundle Assemble(
        Document document,
        string folder,
        DocumentReader reader,
        RemoteIncludes remote,
        List<Diagnostic> faults
    )
    {
        var collector = _collector = new TaskCollector(reader, remote, faults, document, folder);
        var origin = collector.Collect();

        var fields = new DecodingContext(document.Dialect, "", faults).Open(document.Root);
        var isTaskfile = document.Dialect.IsTaskfile;
        var versionScript = ParameterDecoder.Script(fields, "version");
        var packedVersion = versionScript is null ? null : Bundle.PackedVersionOf(document.File.Path);
        var written = File.Exists(packedVersion) ? File.ReadAllText(packedVersion) : fields.Text("version");
        return new Bundle
        {
            Path = document.File.Path,
            Folder = folder,
            Format = document.Dialect.Format,
            Name = fields.Text("name") ?? Path.GetFileName(folder),
            NameSpan = fields["name"]?.Span ?? default,
            Version = isTaskfile ? null : written,
            VersionScript = versionScript,
            Description = fields.Description(),
            Flags = fields.Flags(),
            Tasks = collector.Table,
            Members = collector.Members.Values,
            Origin = origin,
            DefaultTask = fields.Literal("default"),
            RootTask = collector.RootTask,
            Output = collector.Output ?? OutputSettings.Default,
            WatchInterval = fields.Duration("interval"),

            PackedFiles = collector.PackedFiles,
            SourcePaths = collector.Paths,
            RepeatedFiles = collector.RepeatedFiles,
            MissingIncludes = collector.MissingIncludes,
            PassedOver = _foreignKeys.Dropped,
            HasRemoteFiles = remote.AreUsed,
        };
    }

    private static Bundle Checked(Bundle bundle, DocumentReader reader, List<Diagnostic> faults)
    {
        if (faults.Count == 0 && reader.AreKnownSound)
            return bundle;
        // This decodes every task, which may add faults too.
        faults.AddRange(DeclarationChecks.Run(bundle));
        var isBroken = faults.Exists(fault => !fault.IsWarning);
        if (reader.ChecksEverything || (isBroken && bundle.Format == FileFormat.Snabfile))
            faults.AddRange(UsageChecks.OfEverything(bundle));
        if (faults.Count == 0)
        {
            reader.Remember();
            return bundle;
        }
        var sorted = Diagnostic.InFileOrder(faults);
        return sorted.Exists(fault => !fault.IsWarning)
            ? throw new SnabException(FailureKind.WrongShape, sorted)
            : bundle with
            {
                Warnings = sorted,
            };
    }
}
