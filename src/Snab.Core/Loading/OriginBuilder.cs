using Snab.Core.Loading.Decoding;
using Snab.Core.Platform;

namespace Snab.Core.Loading;

/// <summary>Settles which variables, environment, hooks and folders a file's tasks get.</summary>
internal sealed class OriginBuilder(string rootFolder)
{
    private readonly Dictionary<Inclusion, TaskfileGlobals> _globals = new(ReferenceEqualityComparer.Instance);

    public TaskOrigin Build(Document document, Fields fields, Inclusion inclusion, ShellSettings shell)
    {
        var outer = inclusion.Includer?.Origin;
        var isRemote = document.Address is not null;
        var folder = isRemote ? outer?.FileFolder ?? rootFolder : Path.GetDirectoryName(document.File.Path)!;
        var hooks = StepDecoder.Hooks(fields, folder, shell);
        var origin = new TaskOrigin
        {
            File = document.File.Path,
            FileFolder = folder,
            IsRemote = isRemote,
            Namespace = inclusion.Namespace,
            Outer = outer,
            Member = inclusion.Member,
            DefaultFolder = inclusion.Folder
                ?? (
                    document.Dialect.RunsInFileFolder ? (outer is null ? rootFolder : folder) : inclusion.Member?.Folder
                ),
            BaseFolder = inclusion.Folder ?? (outer is null && document.Dialect.IsTaskfile ? rootFolder : folder),
            Hooks = hooks is null ? outer?.Hooks ?? [] : [.. outer?.Hooks ?? [], hooks],
            Given = inclusion.Given,
            Needs = (outer?.Needs ?? Needs.None).And(fields.Needs()),
            Requires = outer?.Requires ?? [],
            Conventions = document.Dialect.Conventions,
        };
        if (!document.Dialect.IsTaskfile)
            return WithOwnValues(WithDir(origin, fields, inclusion), fields, inclusion);
        return inclusion.JoinsTaskfiles(document.Dialect)
            ? WithSharedValues(origin, fields, inclusion)
            : WithNewSharedValues(origin, fields, inclusion);
    }

    // An include's `dir` wins over the file's own, and that over the includer's.
    private static TaskOrigin WithDir(TaskOrigin origin, Fields fields, Inclusion inclusion)
    {
        var inherited = origin.DefaultFolder == origin.Outer?.Member?.Folder ? origin.Outer?.Dir : null;
        var dir = fields.Template("dir") is { } own ? new RelativePath(own, origin.FileFolder) : inherited;
        if (dir is null || inclusion.Folder is not null)
            return origin;
        return origin with { Dir = dir, DefaultFolder = Folders.Fixed(dir) ?? origin.DefaultFolder };
    }

    // A Snabfile sees what its includers have, and they see nothing of it.
    private static TaskOrigin WithOwnValues(TaskOrigin origin, Fields fields, Inclusion inclusion)
    {
        var outer = inclusion.Includer?.Origin;
        // The commands of a workspace's root print the same for every member, wherever snab is started.
        var folder = fields["workspace"] is null ? null : origin.DefaultFolder ?? origin.FileFolder;
        IEnumerable<Variable> InFolder(IReadOnlyList<Variable> variables) =>
            folder is null ? variables : variables.Select(variable => variable with { Folder = folder });

        return origin with
        {
            // What the includer gives can be used by the file's own variables, and then replaces them.
            Variables =
            [
                .. outer?.Variables ?? [],
                inclusion.Given,
                [
                    .. InFolder(fields.Variables("vars"))
                        .Where(own => !inclusion.Given.Any(given => given.Name == own.Name)),
                ],
            ],
            Requires = [.. origin.Requires, .. fields.Requirements()],
            Env = [.. outer?.Env ?? [], .. InFolder(fields.Environment())],
            Dotenv = [.. DotenvFiles(fields, origin.FileFolder), .. outer?.Dotenv ?? []],
        };
    }

    private TaskOrigin WithNewSharedValues(TaskOrigin origin, Fields fields, Inclusion inclusion)
    {
        var globals = _globals[inclusion] = new TaskfileGlobals(origin.BaseFolder, inclusion.Given);
        globals.Add(fields.Variables("vars"), fields.Environment());
        return origin with
        {
            Variables = globals.Layers,
            Env = globals.Env,
            Dotenv = [.. DotenvFiles(fields, origin.BaseFolder)],
        };
    }

    private TaskOrigin WithSharedValues(TaskOrigin origin, Fields fields, Inclusion inclusion)
    {
        if (fields["dotenv"] is { } dotenv)
            throw new SnabException(
                FailureKind.Other,
                "an included Taskfile cannot have 'dotenv'",
                dotenv.Span,
                "move it to the root Taskfile, or to a task"
            );
        var includer = inclusion.Includer!;
        var globals = _globals[inclusion] = new TaskfileGlobals(_globals[includer.Inclusion], inclusion);
        globals.Add(fields.Variables("vars"), fields.Environment());
        var folder = inclusion.Folder ?? includer.Origin.BaseFolder;
        return origin with
        {
            DefaultFolder = folder,
            BaseFolder = folder,
            Given = globals.Given(),
            Variables = globals.Layers,
            Env = globals.Env,
            Dotenv = includer.Origin.Dotenv,
        };
    }

    private static IEnumerable<RelativePath> DotenvFiles(Fields fields, string folder) =>
        fields.Templates("dotenv").Select(path => new RelativePath(path, folder));
}
