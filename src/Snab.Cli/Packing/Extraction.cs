using System.IO.Compression;

namespace Snab.Cli.Packing;

/// <summary>The folder that holds a packed program's files. Its index is written last, so the next run finishes one cut short.</summary>
internal sealed class Extraction(string folder)
{
    /// <summary>Null when a file is missing.</summary>
    public Identity? Open() =>
        ExtractionIndex.Read(folder) is { } index && index.HasEveryFile()
            ? new Identity(index.Name, index.TaskFile)
            : null;

    /// <summary>Writes the files that are missing. Those that are there stay, since another run may be using them.</summary>
    /// <exception cref="InvalidDataException">The archive is not one that <c>pack</c> writes.</exception>
    public Identity Complete(Func<byte[]> readArchive)
    {
        var files = Directory.CreateDirectory(Path.Join(folder, PackTrailer.FilesFolder));
        using var turn = FileLock.Exclusive(files.FullName);
        if (Open() is { } completedMeanwhile)
            return completedMeanwhile;

        using var zip = new ZipArchive(new MemoryStream(readArchive()));
        var entries = zip.Entries.Where(entry => entry.Name != "").ToList();
        if (entries.Find(entry => !Folders.Contains(folder, Path.GetFullPath(entry.FullName, folder))) is { } stray)
            throw new InvalidDataException($"'{stray.FullName}' would be written outside its folder");
        var (name, taskFile) = ReadManifest(zip);

        // The first release takes a folder with a manifest for a whole one, so that entry goes last.
        var packed = entries.FindAll(entry => entry.FullName != PackTrailer.ManifestName);
        packed.ForEach(Restore);
        Restore(zip.GetEntry(PackTrailer.ManifestName)!);
        var index = ExtractionIndex.Create(folder, name, taskFile, packed.Select(entry => entry.FullName));
        index.Save();
        return new Identity(index.Name, index.TaskFile);
    }

    private static (string Name, string TaskFile) ReadManifest(ZipArchive zip)
    {
        using var reader = new StreamReader(zip.GetEntry(PackTrailer.ManifestName)?.Open() ?? Stream.Null);
        var name = reader.ReadLine();
        var taskFile = PackTrailer.FilesFolder + reader.ReadToEnd();
        if (name is null || zip.GetEntry(taskFile) is null)
            throw new InvalidDataException("it names no file");
        return (name, taskFile);
    }

    private void Restore(ZipArchiveEntry entry)
    {
        var path = Path.GetFullPath(entry.FullName, folder);
        if (FileStamp.Of(path) is not null)
            return;
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var packedMode = (UnixFileMode)(entry.ExternalAttributes >>> 16);
        using var content = entry.Open();
        AtomicFile.Write(path, content.CopyTo, AtomicFile.Private | (packedMode & UnixFileMode.UserExecute));
    }
}
