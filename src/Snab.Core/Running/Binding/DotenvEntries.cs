using Snab.Core.Platform;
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
            var path = Folders.Resolve(Folders.ExpandHome(Template.Render(file.Path, scope).Text), file.Folder);
            foreach (var (name, text) in Dotenv.Read(path, asGoTask: file.Path.Rules == TemplateRules.Verbatim))
                entries.TryAdd(name, text);
        }
        return entries;
    }
}
