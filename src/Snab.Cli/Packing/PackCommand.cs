using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Snab.Cli.Application;
using Snab.Cli.Install;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Storage;

namespace Snab.Cli.Packing;

internal static class PackCommand
{
    public static int Run(CommandContext context)
    {
        var (bundle, output) = (
            context.Reading.Source.Load(checksEverything: true).Require(),
            (string)context["output"]!
        );
        var name = ProgramName.Of(bundle);
        if (File.Exists(Path.Join(AppContext.BaseDirectory, "snab.dll")))
            throw new SnabException(
                FailureKind.Other,
                "this snab needs .NET, so it cannot make an executable that does not",
                mend: "use the native snab, from a release or from 'build.ps1 publish'"
            );
        if (
            Directory.Exists(output)
            || (Path.Exists(output) && !context.Is("force") && PackTrailer.Read(output) is null)
        )
            throw new SnabException(
                FailureKind.Other,
                $"{output} exists, and is not a packed bundle",
                mend: "choose another name for the file, or replace it with --force"
            );

        var files = PackedFiles.Collect(bundle, ((ValueList)context["with"]!).Cast<string>(), output);
        var archive = Archive(files, name, bundle.Path);
        Directory.CreateDirectory(Path.GetDirectoryName(output)!);
        AtomicFile.Write(
            output,
            stream =>
            {
                CopyOwnExecutable(stream);
                var trailer = new PackTrailer(stream.Position, archive.Length, XxHash128.Hash(archive));
                stream.Write(archive);
                trailer.WriteTo(stream);
            },
            AtomicFile.Executable
        );
        Streams.Error.Write(
            $"Packed {name} and {files.Count} file{(files.Count == 1 ? "" : "s")} into {DiagnosticRenderer.ShortPath(output)}\n"
        );
        return 0;
    }

    private static void CopyOwnExecutable(Stream target)
    {
        using var own = File.OpenRead(PackedBundle.OwnExecutable);
        var length = PackTrailer.Read(PackedBundle.OwnExecutable)?.ArchiveStart ?? own.Length;
        own.CopyTo(target);
        target.SetLength(length);
    }

    // Times are fixed, so that the same files give the same bytes.
    private static byte[] Archive(List<string> files, string name, string rootFile)
    {
        var root = Folders
            .Upward(Path.GetDirectoryName(rootFile)!)
            .First(folder => files.TrueForAll(file => Folders.Contains(folder, file)));
        string Relative(string file) => Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/');
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            Add(
                zip,
                PackTrailer.ManifestName,
                Encoding.UTF8.GetBytes($"{name}\n{Relative(rootFile)}"),
                isExecutable: false
            );
            foreach (var file in files)
                Add(
                    zip,
                    PackTrailer.FilesFolder + Relative(file),
                    File.ReadAllBytes(file),
                    OperatingSystem.IsWindows() || File.GetUnixFileMode(file).HasFlag(UnixFileMode.UserExecute)
                );
        }
        return bytes.ToArray();
    }

    private static void Add(ZipArchive zip, string name, byte[] content, bool isExecutable)
    {
        var entry = zip.CreateEntry(name);
        entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        entry.ExternalAttributes = (int)(AtomicFile.Private | (isExecutable ? UnixFileMode.UserExecute : 0)) << 16;
        using var stream = entry.Open();
        stream.Write(content);
    }
}
