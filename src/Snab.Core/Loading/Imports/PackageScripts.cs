using System.Text.Json;
using Snab.Core.Platform;

namespace Snab.Core.Loading.Imports;

internal static class PackageScripts
{
    private static readonly (string LockFile, string Manager)[] Managers =
    [
        ("pnpm-lock.yaml", "pnpm"),
        ("yarn.lock", "yarn"),
        ("bun.lock", "bun"),
        ("bun.lockb", "bun"),
        ("package-lock.json", "npm"),
    ];

    public static bool IsPackage(string path) => path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the file says which versions the packages in and below its folder get.</summary>
    public static bool PinsVersions(string path) =>
        Managers.Select(known => known.LockFile).Append("package.json").Contains(Path.GetFileName(path));

    /// <summary>The package manager that the nearest lock file names. A workspace keeps its lock file further up.</summary>
    public static string Manager(string folder) =>
        Folders
            .Upward(folder)
            .SelectMany(up => Managers.Where(known => File.Exists(Path.Join(up, known.LockFile))))
            .Select(known => known.Manager)
            .FirstOrDefault()
        ?? "npm";

    public static List<ImportedName> Read(SourceFile file)
    {
        // npm, too, reads on past bytes that are not UTF-8.
        file = new SourceFile(file.Path, TextDecoding.Legible(file.Text));
        try
        {
            using var package = JsonDocument.Parse(file.Text);
            if (
                package.RootElement.ValueKind != JsonValueKind.Object
                || !package.RootElement.TryGetProperty("scripts", out var scripts)
                || scripts.ValueKind != JsonValueKind.Object
            )
                return [];
            return
            [
                .. scripts
                    .EnumerateObject()
                    .Where(script =>
                        script.Value.ValueKind == JsonValueKind.String
                        && !script.Name.StartsWith("//", StringComparison.Ordinal)
                    )
                    .Select(script => new ImportedName(
                        script.Name,
                        script.Value.GetString(),
                        SpanOf(file, script.Name)
                    )),
            ];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var (line, column) = (
                (int?)(e as JsonException)?.LineNumber ?? 0,
                (int?)(e as JsonException)?.BytePositionInLine ?? 0
            );
            var offset = file.Text.Split('\n').Take(line).Sum(before => before.Length + 1) + column;
            throw new SnabException(
                FailureKind.InvalidFile,
                "this is not valid JSON",
                new SourceSpan(file, Math.Min(offset, file.Text.Length), 1),
                "look for a comment, or a missing or extra comma"
            );
        }
    }

    private static SourceSpan SpanOf(SourceFile file, string name) =>
        new(file, Math.Max(0, file.Text.IndexOf($"\"{name}\"", StringComparison.Ordinal)), 0);
}
