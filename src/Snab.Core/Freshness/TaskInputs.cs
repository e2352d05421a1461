using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Snab.Core.Storage;

namespace Snab.Core.Freshness;

/// <summary>A task's inputs at one moment.</summary>
/// <param name="WithoutTimes">The fingerprint as the first format of state has it.</param>
internal sealed record InputState(List<string> Files, string Fingerprint, string WithoutTimes);

/// <summary>All that must be unchanged for a task to be skipped.</summary>
/// <param name="Hashes">Null compares times and sizes instead of content.</param>
/// <param name="Recipe">What counts besides the files, such as the cmds.</param>
/// <param name="Root">Paths count from here, so that a project can be moved.</param>
internal sealed record TaskInputs(FileSet Sources, ContentHashes? Hashes, string? Recipe, string Root)
{
    public InputState Read()
    {
        var files = Sources.Files();
        var hash = new XxHash128();
        hash.Append(Encoding.UTF8.GetBytes($"{(Hashes is null ? "timestamp" : "checksum")}\0{Recipe}\0"));
        foreach (var file in files)
        {
            hash.Append(MemoryMarshal.AsBytes(file.AsSpan(Folders.Contains(Root, file) ? Root.Length : 0)));
            hash.Append([0, 0]);
        }
        if (Hashes is not null)
            hash.Append(MemoryMarshal.AsBytes(Hashes.Of(files).AsSpan()));
        var withoutTimes = Convert.ToHexStringLower(hash.GetCurrentHash());
        if (Hashes is null)
            hash.Append(MemoryMarshal.AsBytes(TimesAndSizes(files).AsSpan()));
        return new InputState(files, Convert.ToHexStringLower(hash.GetCurrentHash()), withoutTimes);
    }

    // Any other time is a change: an older one comes with a restored file, and clocks can disagree.
    private static long[] TimesAndSizes(List<string> files)
    {
        var numbers = new long[files.Count * 2];
        Processes.Workers.ForEach(files.Count, i =>
        {
            var stamp = FileStamp.Of(files[i]) ?? default;
            (numbers[2 * i], numbers[(2 * i) + 1]) = (stamp.Modified, stamp.Size);
        });
        return numbers;
    }
}
