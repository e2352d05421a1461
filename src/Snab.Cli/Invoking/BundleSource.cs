using Snab.Core.Loading;

namespace Snab.Cli.Invoking;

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

    private static readonly PathName SnabfileFlag = new("snabfile", "The file to use, or its folder")
    {
        IsHidden = true,
    };

    private static readonly PathName TaskfileFlag = new("taskfile", "The Taskfile to use; - for stdin", 't')
    {
        YieldsToDefaultTask = true,
    };

    private static readonly Text DirFlag = new("dir", "The folder to look for a Taskfile in", 'd', ParameterType.Dir)
    {
        YieldsToDefaultTask = true,
    };

    private static readonly Switch GlobalFlag = new("global", "Use the Taskfile in your home folder", 'g')
    {
        YieldsToDefaultTask = true,
    };

    private static SourceFile? _standardInput;

    /// <summary>Those that lead to a Taskfile.</summary>
    public static Flag[] TaskfileFlags => [TaskfileFlag, DirFlag, GlobalFlag];

    public static Flag[] Flags => [SnabfileFlag, .. TaskfileFlags];

    private bool SaysNothing => this == new BundleSource();

    private FileFormat Preferred => Snabfile is null && !SaysNothing ? FileFormat.Taskfile : FileFormat.Snabfile;

    /// <summary>What can be told before the words are parsed.</summary>
    public static BundleSource Guess(Identity identity, IReadOnlyList<string> words)
    {
        var startsWithFile = words.Count > 1 && words[0] == SnabfileFlag.Parameter.Display;
        return new(identity.File ?? (startsWithFile ? words[1] : null));
    }

    public static BundleSource From(ParsedLine line) =>
        new(line.Get(SnabfileFlag), line.Get(TaskfileFlag), line.Get(DirFlag), line.Get(GlobalFlag));

    /// <param name="checksEverything">Pass over the cache, and check all that can be checked.</param>
    public Loaded Load(bool checksEverything = false)
    {
        var loader = new BundleLoader(checksEverything ? null : UserCache.Open("files-checked"));
        var format = Preferred;
        try
        {
            if (Locate() is not { } path)
                return new Loaded(FromOtherRunners(), null, format);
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
        if ((Snabfile ?? Taskfile) is { } named)
            return At(named, "check the path");
        if (SaysNothing && Environment.GetEnvironmentVariable("SNABFILE") is { Length: > 0 } set)
            return At(set, "mend or unset SNABFILE");
        if (IsGlobal && Dir is not null)
            throw new Misuse("--global and --dir cannot be used together");
        if (IsGlobal)
            return FileLocator.In(Folders.Home ?? throw NoFile("--global needs HOME to be set"), Preferred);
        if (Dir is not null && !Directory.Exists(Absolute(Dir)))
            throw NoFile($"the folder {Absolute(Dir)} does not exist");
        return FileLocator.Search(Absolute(Dir ?? "."), Preferred);
    }

    private string At(string path, string mend)
    {
        if (IncludeResolver.IsRemote(path))
            throw IncludeResolver.RemoteRefusal(path);
        if (path == StandardInput)
            return path;
        return FileLocator.At(Absolute(path), Preferred)
            ?? throw NoFile($"there is no task file at {Absolute(path)}", mend);
    }

    private Bundle FromOtherRunners()
    {
        if (SaysNothing && FileLocator.SearchOtherRunners(Folders.Current) is { Count: > 0 } others)
            return BundleLoader.FromOtherRunners(others);
        var place = IsGlobal ? Folders.Home : Absolute(Dir ?? ".") + " or above it";
        throw NoFile($"no {FileLocator.SnabfileName} or Taskfile was found in {place}", "run 'snab init' to write one");
    }

    private static SnabException NoFile(string message, string? mend = null) =>
        new(FailureKind.NoFile, message, mend: mend);
}
