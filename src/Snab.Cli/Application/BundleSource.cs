using Snab.Cli.CommandTree;
using Snab.Core.Diagnostics;
using Snab.Core.Loading;
using Snab.Core.Model;
using Snab.Core.Storage;

namespace Snab.Cli.Application;

/// <summary>The outcome of loading. Some commands need no file, so a failure waits until one is wanted.</summary>
internal sealed record Loaded(Bundle? Bundle, SnabException? Failure, FileFormat Format)
{
    public Bundle Require() => Bundle ?? throw Failure!;
}

/// <summary>Where the caller said that the file is.</summary>
internal sealed record BundleSource(
    string? Snabfile = null,
    string? Taskfile = null,
    string? Dir = null,
    bool IsGlobal = false
)
{
    private const string StandardInput = "-";
    private static SourceFile? _standardInput;

    private FileFormat Preferred =>
        Snabfile is null && (Taskfile is not null || Dir is not null || IsGlobal)
            ? FileFormat.Taskfile
            : FileFormat.Snabfile;

    public static BundleSource From(ScannedLine line) =>
        new(
            line.RunnerWord("snabfile"),
            line.RunnerWord("taskfile"),
            line.RunnerWord("dir"),
            line.RunnerWord("global") == "true"
        );

    /// <param name="checksEverything">Pass over the cache, and check all that can be checked.</param>
    public Loaded Load(bool checksEverything = false)
    {
        var loader = new BundleLoader(checksEverything ? null : UserCache.Open("files-checked"));
        var format = Preferred;
        try
        {
            if (Locate() is not { } path)
            {
                var others = this == new BundleSource() ? FileLocator.SearchOtherRunners(Folders.Current) : [];
                return new Loaded(
                    others.Count > 0 ? BundleLoader.FromOtherRunners(others) : throw NotFound(),
                    null,
                    format
                );
            }
            format = FileLocator.FormatByName(path) ?? format;
            var file = path == StandardInput ? ReadStandardInput() : TextFile.Read(path);
            var bundle = loader.Load(file, Preferred, Taskfile is not null && Dir is not null ? Absolute(Dir) : null);
            return new Loaded(bundle, null, bundle.Format);
        }
        catch (SnabException e)
        {
            return new Loaded(null, e, loader.Format ?? format);
        }
    }

    private static string Absolute(string path) =>
        Path.IsPathFullyQualified(path)
            ? Folders.Resolve(path, path)
            : Folders.Resolve(Folders.ExpandHome(path), Folders.Current);

    private static SourceFile ReadStandardInput() =>
        _standardInput ??= TextFile.Read(Path.Join(Folders.Current, "__stdin__"), Console.OpenStandardInput());

    private string? Locate()
    {
        var isFromEnvironment = this == new BundleSource();
        var named = Snabfile
            ?? Taskfile
            ?? (
                isFromEnvironment && Environment.GetEnvironmentVariable("SNABFILE") is { Length: > 0 } set ? set : null
            );
        if (named is null)
            return IsGlobal && Dir is not null
                    ? throw new SnabException(FailureKind.Usage, "--global and --dir cannot be used together")
                : IsGlobal
                    ? FileLocator.In(
                        Folders.Home ?? throw new SnabException(FailureKind.NoFile, "--global needs HOME to be set"),
                        Preferred
                    )
                : Dir is not null && !Directory.Exists(Absolute(Dir))
                    ? throw new SnabException(FailureKind.NoFile, $"the folder {Absolute(Dir)} does not exist")
                : FileLocator.Search(Absolute(Dir ?? "."), Preferred);
        if (IncludeResolver.IsRemote(named))
            throw IncludeResolver.RemoteRefusal(named);
        return named == StandardInput
            ? named
            : FileLocator.At(Absolute(named), Preferred)
                ?? throw new SnabException(
                    FailureKind.NoFile,
                    $"there is no task file at {Absolute(named)}",
                    mend: isFromEnvironment ? "mend or unset SNABFILE" : "check the path"
                );
    }

    private SnabException NotFound() =>
        new(
            FailureKind.NoFile,
            $"no {FileLocator.SnabfileName} or Taskfile was found in {(IsGlobal ? Folders.Home : Absolute(Dir ?? ".") + " or above it")}",
            mend: "run 'snab init' to write one"
        );
}
