using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Templates;

namespace Snab.Core.Running.Binding;

/// <summary>What a list of dotenv files says. The first file to set a name wins.</summary>
internal sealed class DotenvEntries() : OrderedDictionary<string, string>(ThisSystem.VariableNames)
{
    public static DotenvEntries Read(IEnumerable<RelativePath> files, Scope scope)
    {
        var entries = new DotenvEntries();
        foreach (var file in files)
        {
            foreach (var (name, text) in Read(PathOf(file, scope), asGoTask: file.Path.Rules == TemplateRules.Verbatim))
                entries.TryAdd(name, text);
        }
        return entries;
    }

    /// <summary>The files that can give a flag its value. A path with a template may need that very value.</summary>
    public static IEnumerable<RelativePath> FixedFiles(TaskDefinition task) =>
        task
            .Groups.Append(task)
            .Reverse()
            .Where(owner => owner.Dir is null)
            .SelectMany(owner => owner.Dotenv.Select(path => new RelativePath(path, owner.Origin.BaseFolder)))
            .Concat(task.Origin.Dotenv)
            .Where(file => file.Path.IsLiteral);

    public static string PathOf(RelativePath file, Scope scope) =>
        Folders.Resolve(Folders.ExpandHome(Template.Render(file.Path, scope).Text), file.Folder);

    // A pipe without a writer makes the read wait for ever, and a signal must still end snab.
    private static OrderedDictionary<string, string> Read(string path, bool asGoTask)
    {
        if (FileStamp.Of(path) is not { Size: 0 })
            return Dotenv.Read(path, asGoTask);
        var outcome = new TaskCompletionSource<OrderedDictionary<string, string>>();
        var reader = Workers.Start(() =>
        {
            if (Workers.Catch(() => outcome.SetResult(Dotenv.Read(path, asGoTask))) is { } failure)
                outcome.SetException(failure);
        });
        while (!reader.Join(TimeSpan.FromMilliseconds(500)))
        {
            if (Signals.Count > 0)
                throw Signals.Failure();
        }
        return outcome.Task.GetAwaiter().GetResult();
    }
}
