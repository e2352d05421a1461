using Snab.Core.Loading.Decoding;
using Snab.Core.Platform;

namespace Snab.Core.Loading;

/// <summary>Settles which variables, environment, hooks and folders a file's tasks get.</summary>
internal sealed class OriginBuilder(string rootFolder)
{
    public TaskOrigin Build(Document document, Fields fields, Inclusion inclusion, ShellSettings shell)
    {
        var folder = Path.GetDirectoryName(document.File.Path)!;
        var outer = inclusion.Includer?.Origin;
        var hooks = StepDecoder.Hooks(fields, folder, shell);
        var origin = new TaskOrigin
        {
            File = document.File.Path,
            FileFolder = folder,
            Namespace = inclusion.Namespace,
            DefaultFolder = inclusion.Folder
                ?? (document.Dialect.RunsInFileFolder ? (outer is null ? rootFolder : folder) : null),
            BaseFolder = inclusion.Folder ?? (outer is null && document.Dialect.IsTaskfile ? rootFolder : folder),
            Hooks = hooks is null ? outer?.Hooks ?? [] : [.. outer?.Hooks ?? [], hooks],
            Needs = (outer?.Needs ?? Needs.None).And(fields.Needs()),
            Requires = outer?.Requires ?? [],
            Conventions = document.Dialect.Conventions,
        };
        if (!document.Dialect.IsTaskfile)
            return WithOwnValues(WithDir(origin, fields, inclusion), fields, inclusion);
        return inclusion.Includer is { Document.Dialect.IsTaskfile: true }
            ? WithSharedValues(origin, fields, inclusion)
            : WithNewSharedValues(origin, fields, inclusion);
    }

    // An include's `dir` wins over the file's own, and that over the includer's.
    private static TaskOrigin WithDir(TaskOrigin origin, Fields fields, Inclusion inclusion)
    {
        var inherited = origin.DefaultFolder is null ? inclusion.Includer?.Origin.Dir : null;
        var dir = fields.Template("dir") is { } own ? new RelativePath(own, origin.FileFolder) : inherited;
        if (dir is null || inclusion.Folder is not null)
            return origin;
        return origin with { Dir = dir, DefaultFolder = Folders.Fixed(dir) ?? origin.DefaultFolder };
    }

    // A Snabfile sees what its includers have, and they see nothing of it.
    private static TaskOrigin WithOwnValues(TaskOrigin origin, Fields fields, Inclusion inclusion)
    {
        var outer = inclusion.Includer?.Origin;
        return origin with
        {
            // What the includer gives can be used by the file's own variables, and then replaces them.
            Variables =
            [
                .. outer?.Variables ?? [],
                inclusion.Given,
                [.. fields.Variables("vars").Where(own => !inclusion.Given.Any(given => given.Name == own.Name))],
            ],
            Requires = [.. origin.Requires, .. fields.Requirements()],
            Env = [.. outer?.Env ?? [], .. fields.Environment()],
            Dotenv = [.. DotenvFiles(fields, origin.FileFolder), .. outer?.Dotenv ?? []],
        };
    }

    private static TaskOrigin WithNewSharedValues(TaskOrigin origin, Fields fields, Inclusion inclusion)
    {
        var (variables, env) = (new SharedVariables(), new SharedVariables());
        variables.Merge(fields.Variables("vars"), origin.BaseFolder);
        env.Merge(fields.Environment(), origin.BaseFolder);
        return origin with
        {
            Variables = [variables, inclusion.Given],
            Env = env,
            Dotenv = [.. DotenvFiles(fields, origin.BaseFolder)],
        };
    }

    private static TaskOrigin WithSharedValues(TaskOrigin origin, Fields fields, Inclusion inclusion)
    {
        if (fields["dotenv"] is { } dotenv)
            throw new SnabException(
                FailureKind.Other,
                "an included Taskfile cannot have 'dotenv'",
                dotenv.Span,
                "move it to the root Taskfile, or to a task"
            );
        var outer = inclusion.Includer!.Origin;
        var (shared, own) = ((SharedVariables)outer.Variables[0], fields.Variables("vars"));
        var folder = inclusion.Folder ?? outer.BaseFolder;
        shared.Merge(own, folder);
        ((SharedVariables)outer.Env).Merge(fields.Environment(), folder);
        IReadOnlyList<Variable> kept = inclusion.HasOptions
            ? [.. own.Select(variable => variable with { RunsInTaskFolder = true })]
            : [];
        return origin with
        {
            DefaultFolder = folder,
            BaseFolder = folder,
            Variables = [shared, [.. inclusion.Given, .. outer.Variables[1]], .. outer.Variables.Skip(2), kept],
            Env = outer.Env,
            Dotenv = outer.Dotenv,
        };
    }

    private static IEnumerable<RelativePath> DotenvFiles(Fields fields, string folder) =>
        fields.Templates("dotenv").Select(path => new RelativePath(path, folder));

    /// <summary>go-task has one set of globals for a Taskfile and all its includes, in which a later one replaces an earlier.</summary>
    private sealed class SharedVariables : List<Variable>
    {
        private readonly Dictionary<string, int> _places = [];

        public void Merge(IEnumerable<Variable> variables, string folder)
        {
            foreach (var variable in variables)
            {
                if (_places.TryAdd(variable.Name, Count))
                    Add(variable);
                this[_places[variable.Name]] = variable with { Folder = folder, IsGlobal = true };
            }
        }
    }
}
