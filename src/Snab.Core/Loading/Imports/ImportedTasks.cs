using Snab.Core.Notation;
using Snab.Core.Platform;

namespace Snab.Core.Loading.Imports;

/// <summary>A Makefile's target or a package's script.</summary>
internal sealed record ImportedName(string Name, string? Description, SourceSpan Span);

/// <summary>Makes tasks that hand over to make or to a package manager.</summary>
internal static class ImportedTasks
{
    /// <summary>A member's target always runs, but its dependants and a watch must know what it may read.</summary>
    private static FreshnessRules WholeMember =>
        FreshnessRules.None with
        {
            Sources =
            [
                new(TemplateText.Literal("**"), IsExclusion: false),
                new(TemplateText.Literal("**/node_modules/**"), IsExclusion: true),
            ],
            Method = TemplateText.Literal("none"),
            UsesGitignore = true,
        };

    public static TaskOrigin OriginOf(string path)
    {
        var folder = Path.GetDirectoryName(path)!;
        return new TaskOrigin
        {
            File = path,
            FileFolder = folder,
            DefaultFolder = folder,
            BaseFolder = folder,
            Conventions = Dialect.Version1.Conventions,
        };
    }

    /// <summary>By its name, a file of another tool, which would be misread as a Makefile or a package.</summary>
    public static bool IsForeign(string path)
    {
        const string Endings =
            " .just .yml .yaml .toml .ini .cfg .xml .gradle .ninja .md .py .rb .js .ts .sh .ps1 .jsonc ";
        var name = Path.GetFileName(path).ToLowerInvariant();
        return name is "composer.json" or "deno.json"
            || ShellNames.IsIn(Endings, Path.GetExtension(name))
            || (name.EndsWith("file", StringComparison.Ordinal) && !name.Contains("make", StringComparison.Ordinal));
    }

    /// <param name="importer">The tasks get its variables, environment and hooks.</param>
    public static void Add(List<TaskEntry> tasks, string path, TaskOrigin importer, Inclusion inclusion)
    {
        var (file, folder) = (TextFile.ReadKeepingBytes(path), Path.GetDirectoryName(path)!);
        var isPackage = PackageScripts.IsPackage(path);
        var runner = isPackage ? PackageScripts.Manager(folder) : "make";
        var dir = TemplateText.Literal(folder);
        var taken = tasks.SelectMany(task => task.Aliases.Append(task.Name)).ToHashSet();
        foreach (var (name, description, span) in isPackage ? PackageScripts.Read(file) : MakefileTargets.Read(file))
        {
            var word = taken.Contains(inclusion.Namespace + name) ? $"{runner}:{name}" : name;
            if (name is "" or ['-', ..] || !taken.Add(inclusion.Namespace + word))
                continue;
            var command = isPackage
                ? $"{runner} run {ShellWords.Quote(name)}{(runner == "npm" ? " --" : "")}"
                : $"make -f {ShellWords.Quote(Path.GetFileName(path))} {ShellWords.Quote(name)}";
            tasks.Add(
                TaskEntry.Of(
                    new TaskDefinition
                    {
                        Name = inclusion.Namespace + word,
                        Word = word,
                        Parent = inclusion.Group,
                        Span = span,
                        Origin = importer,
                        Dir = dir,
                        Brief = description is null ? null : TemplateText.Literal(description),
                        IsInternal = inclusion.IsInternal,
                        ImportedFrom = Path.GetRelativePath(importer.FileFolder, path),
                        ExtraWords = ExtraWords.PassedThrough,
                        Steps =
                        [
                            new Step
                            {
                                Span = span,
                                Script = TemplateText.Literal(command, span),
                                TakesArguments = true,
                            },
                        ],
                        Freshness = inclusion.Member is null ? FreshnessRules.None : WholeMember,
                        Needs = inclusion.Member is null ? Needs.None : importer.Needs,
                        Requires = inclusion.Member is null ? [] : importer.Requires,
                        Run = RunPolicy.WhenChangedAsDependency,
                        Silent = true,
                    }
                )
            );
        }
    }
}
