using Snab.Core.Loading;
using Snab.Core.Loading.Remote;

namespace Snab.Cli.Invoking;

/// <summary>The outcome of loading. Some commands need no file, so a failure waits until one is wanted.</summary>
internal sealed record Loaded(Bundle? Bundle, SnabException? Failure, FileFormat Format)
{
    /// <summary>That of the root file, known even when it has a fault.</summary>
    public string? Folder { get; init; }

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

    /// <summary>Null until a load has met a remote file.</summary>
    public RemoteFiles? Remote { get; init; }

    /// <summary>A search finds only Taskfiles.</summary>
    private bool IsGoTasks { get; init; }

    private bool IsInstalled { get; init; }

    private bool SaysNothing => (Snabfile ?? Taskfile ?? Dir) is null && !IsGlobal && !IsGoTasks;

    /// <summary>Only the current folder says which file is meant.</summary>
    private bool IsSearch => SaysNothing && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("SNABFILE"));

    private FileFormat Preferred => Snabfile is null && !SaysNothing ? FileFormat.Taskfile : FileFormat.Snabfile;

    /// <summary>What can be told before the words are parsed.</summary>
    public static BundleSource Guess(Identity identity, IReadOnlyList<string> words)
    {
        var startsWithFile = words.Count > 1 && words[0] == SnabfileFlag.Parameter.Display;
        return new(identity.File ?? (startsWithFile ? words[1] : null))
        {
            IsGoTasks = identity.IsGoTask,
            IsInstalled = identity.IsInstalled,
        };
    }

    /// <summary>Null when the line names no file, or this one.</summary>
    public BundleSource? OtherOn(ParsedLine line)
    {
        var named = new BundleSource(
            line.Get(SnabfileFlag),
            line.Get(TaskfileFlag),
            line.Get(DirFlag),
            line.Get(GlobalFlag)
        );
        var isSame = (named.Snabfile, named.Taskfile, named.Dir, named.IsGlobal) == (Snabfile, Taskfile, Dir, IsGlobal);
        return named.SaysNothing || isSame ? null : named with { IsGoTasks = IsGoTasks };
    }

    /// <param name="checksEverything">Pass over the cache, and check all that can be checked.</param>
    public Loaded Load(bool checksEverything = false)
    {
        BundleLoader NewLoader() => new(checksEverything ? null : UserCache.Open("files-checked"), Remote);
        try
        {
            if (Locate() is not { } path)
                return new Loaded(FromOtherRunners(), null, Preferred);
            if (!IsSearch && !IsInstalled)
                return Load(path, NewLoader());
            var loaded = (IsSearch ? WorkspaceAbove(Path.GetDirectoryName(path)!, NewLoader) : null)
                ?? Load(path, NewLoader());
            var inside = loaded.Bundle?.Members.Where(member => Folders.Contains(member.Folder, Folders.Current));
            return inside?.MaxBy(member => member.Folder.Length) is { } current
                ? loaded with
                {
                    Bundle = loaded.Bundle! with { CurrentMember = current },
                }
                : loaded;
        }
        catch (SnabException e)
        {
            return new Loaded(null, e, Preferred);
        }
    }

    private Loaded Load(string path, BundleLoader loader)
    {
        var hasFolder = path != StandardInput && !RemoteAddress.IsRemote(path) && (Taskfile is null || Dir is null);
        var folder = hasFolder ? Path.GetDirectoryName(path)! : Absolute(Dir ?? ".");
        try
        {
            var bundle = RemoteAddress.IsRemote(path)
                ? loader.LoadRemote(path, Preferred, folder)
                : loader.Load(path == StandardInput ? ReadStandardInput() : TextFile.Read(path), Preferred, folder);
            return new Loaded(bundle, null, bundle.Format) { Folder = folder };
        }
        catch (SnabException e)
        {
            return new Loaded(null, e, loader.Format ?? FileLocator.FormatByName(path) ?? Preferred)
            {
                Folder = folder,
            };
        }
    }

    /// <summary>The workspace that has a folder as a member, or null.</summary>
    private Loaded? WorkspaceAbove(string folder, Func<BundleLoader> newLoader)
    {
        foreach (var path in FileLocator.SnabfilesAbove(folder))
        {
            var text = Unless.Faulty(() => TextFile.ReadKeepingBytes(path).Text) ?? "";
            if (!text.Contains("workspace", StringComparison.Ordinal))
                continue;
            var loader = newLoader();
            var loaded = Load(path, loader);
            // A member must not run without the root's settings just because the root file has a fault.
            var hasKey = $"\n{text}".Contains("\nworkspace:", StringComparison.Ordinal);
            if (loader.MemberFolders?.Contains(folder) ?? (hasKey && loaded.Failure is not null))
                return loaded;
        }
        return null;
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
        var start = Absolute(Dir ?? ".");
        return IsGoTasks ? FileLocator.SearchTaskfile(start) : FileLocator.Search(start, Preferred);
    }

    private string At(string path, string hint)
    {
        if (path == StandardInput || RemoteAddress.IsRemote(path))
            return path;
        return FileLocator.At(Absolute(path), Preferred)
            ?? throw NoFile($"there is no task file at {Absolute(path)}", hint);
    }

    private Bundle FromOtherRunners()
    {
        if (SaysNothing && FileLocator.SearchOtherRunners(Folders.Current) is { Count: > 0 } others)
            return BundleLoader.FromOtherRunners(others);
        var place = IsGlobal ? Folders.Home : Absolute(Dir ?? ".") + " or above it";
        if (IsGoTasks)
            throw NoFile($"no Taskfile was found in {place}", "run 'task --init' to write one");
        throw NoFile($"no {FileLocator.SnabfileName} or Taskfile was found in {place}", "run 'snab init' to write one");
    }

    private static SnabException NoFile(string message, string? hint = null) =>
        new(FailureKind.NoFile, message, hint: hint);
}
