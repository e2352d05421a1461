using System.IO.Compression;
using System.IO.Hashing;
using Snab.Cli.Docs;
using Snab.Core.Loading.Remote;

namespace Snab.Cli.Packing;

internal static class PackCommand
{
    private static readonly PathName Output = new("output", "The executable to write", 'o') { IsRequired = true };

    private static readonly TextList With = new("with", "A file or folder to carry along", ParameterType.Path);
    private static readonly PathName Runtime = new(
        "runtime",
        "Pack for another system: the path of its snab, or of its release archive"
    );
    private static readonly Switch Force = new("force", OwnFiles.ForceUsage);

    public static readonly BuiltinCommand Command = new("pack", "Make one executable that needs nothing installed", Run)
    {
        Flags = [Output, With, Runtime, Force],
    };

    private static void Run(CommandContext context)
    {
        var bundle = context.Source.Load(checksEverything: true).Require();
        var output = context.Get(Output)!;
        var name = ProgramName.Of(bundle);
        if (bundle.Origin.IsRemote)
            throw new Refusal("a remote root file cannot be packed", "include it from a local file, and pack that");
        var runtime = PackRuntime.Read(context.Get(Runtime));
        // Windows runs nothing without that ending.
        if (runtime.IsForWindows && !output.EndsWith(".exe", StringComparison.OrdinalIgnoreCase))
            output += ".exe";
        var isForeign = Path.Exists(output) && !context.Get(Force) && PackTrailer.Read(output) is null;
        if (Directory.Exists(output) || isForeign)
            throw new Refusal(
                $"{output} exists, and is not a packed bundle",
                "choose another name for the file, or replace it with --force"
            );

        var files = PackedFiles.Collect(bundle, context.Get(With), output);
        foreach (var path in ForgottenFiles.Find(bundle, files).Select(DiagnosticRenderer.ShortPath))
        {
            var hint = $"list it under 'files', or add --with {ShellWords.Quote(path)}";
            Streams.Error.TryWrite($"{path} is used by a cmd, but is not packed; {hint}\n");
        }
        if (bundle.Origin.Dir?.Path is { IsLiteral: true } dir && !Path.IsPathRooted(Folders.ExpandHome(dir.Text)))
            Streams.Error.TryWrite(
                "the file's 'dir' will be in the cache, where what a cmd writes does not last; use '{{ callerDir }}' for that\n"
            );
        if (bundle.Members.Count > 0)
            Streams.Error.TryWrite(
                "the members' tasks will run on the packed files in the cache; 'install' makes a program that works on the repository\n"
            );
        var version = bundle.VersionScript is null ? null : ScriptedValues.VersionOf(bundle);
        var archive = Archive(files, context.Source.Remote?.All ?? [], name, bundle.Path, version);
        Directory.CreateDirectory(Path.GetDirectoryName(output)!);
        AtomicFile.Write(
            output,
            stream =>
            {
                stream.Write(runtime.Bytes);
                var trailer = new PackTrailer(stream.Position, archive.Length, XxHash128.Hash(archive));
                stream.Write(archive);
                trailer.WriteTo(stream);
            },
            AtomicFile.Executable
        );
        Streams.Error.Write(
            $"Packed {name} and {Plural.Of(files.Count, "file")} into {DiagnosticRenderer.ShortPath(output)}\n"
        );
        // The kernel checks only the signed pages, but codesign refuses a Mach-O file with anything after its signature.
        if (runtime.IsForMacOS)
            Streams.Error.TryWrite(
                "It cannot be signed or notarized. After a download in a browser, run 'xattr -d com.apple.quarantine' on it.\n"
            );
    }

    // Times are fixed, so that the same files give the same bytes.
    private static byte[] Archive(
        List<string> files,
        List<RemoteFile> remoteFiles,
        string name,
        string rootFile,
        string? version
    )
    {
        var root = Folders
            .Upward(Path.GetDirectoryName(rootFile)!)
            .First(folder => files.TrueForAll(file => Folders.Contains(folder, file)));
        string Relative(string file) => Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/');
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            var manifest = Encoding.UTF8.GetBytes($"{name}\n{Relative(rootFile)}");
            Add(zip, PackTrailer.ManifestName, manifest, isExecutable: false);
            foreach (var file in files)
                Add(zip, PackTrailer.FilesFolder + Relative(file), File.ReadAllBytes(file), IsExecutable(file));
            if (version is not null && Bundle.PackedVersionOf(rootFile) is var kept && !files.Contains(kept))
                Add(
                    zip,
                    PackTrailer.FilesFolder + Relative(kept),
                    Encoding.UTF8.GetBytes(version),
                    isExecutable: false
                );
            var copies = Path.Join(Path.GetDirectoryName(rootFile), RemoteCopies.PackedFolder);
            foreach (var (part, content) in RemoteCopies.PackedParts(remoteFiles))
            {
                var path = Path.GetFullPath(part, copies);
                if (!files.Contains(path))
                    Add(zip, PackTrailer.FilesFolder + Relative(path), content, isExecutable: false);
            }
        }
        return bytes.ToArray();
    }

    private static bool IsExecutable(string file) =>
        ThisSystem.IsWindows || File.GetUnixFileMode(file).HasFlag(UnixFileMode.UserExecute);

    private static void Add(ZipArchive zip, string name, byte[] content, bool isExecutable)
    {
        var entry = zip.CreateEntry(name);
        entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        entry.ExternalAttributes = (int)(AtomicFile.Private | (isExecutable ? UnixFileMode.UserExecute : 0)) << 16;
        using var stream = entry.Open();
        stream.Write(content);
    }
}
