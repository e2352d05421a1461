using Snab.Core.Loading.Decoding;
using Snab.Core.Yaml;

namespace Snab.Core.Loading;

/// <summary>Gives each task of one file its name, from nested <c>tasks</c>, <c>parent</c> and the namespace.</summary>
internal sealed class TaskTree(DecodingContext context, Inclusion inclusion, TaskDecoder decoder, List<TaskEntry> tasks)
{
    private readonly Dictionary<string, List<YamlEntry>> _waitingForParent = [];

    public void Add(YamlNode? written)
    {
        var entries = (written as YamlMap ?? YamlMap.Empty).Entries;
        foreach (var entry in entries)
        {
            if (ParentOf(entry) is { } parent)
                (
                    _waitingForParent.TryGetValue(parent.Text, out var waiting)
                        ? waiting
                        : _waitingForParent[parent.Text] = []
                ).Add(entry);
        }
        foreach (var entry in entries)
        {
            if (ParentOf(entry) is null)
                Add(entry, null, inclusion.IsInternal, depth: 0);
        }
        foreach (var waiting in _waitingForParent)
            ReportOrphans(waiting.Value, entries);
    }

    private static YamlScalar? ParentOf(YamlEntry entry) =>
        (entry.Value as YamlMap)?["parent"] is YamlScalar { Text: not "" } parent ? parent : null;

    private void Add(YamlEntry entry, string? parent, bool isInternal, int depth, bool isNested = false)
    {
        var (word, fields) = (entry.Key.Text, context.Open(entry.Value));
        var local = parent is null ? word : $"{parent}:{word}";
        isInternal |= fields.Is("internal");
        if (isNested && ParentOf(entry) is { } stray)
            context.Report(
                "a nested task cannot name a parent",
                stray.Span,
                "remove 'parent', or move the task to the top level"
            );
        if (depth > YamlReader.MaxDepth)
            throw new SnabException(
                FailureKind.InvalidFile,
                $"tasks nest deeper than the limit of {YamlReader.MaxDepth} levels",
                entry.Key.Span
            );
        if (inclusion.Excludes.Count == 0 || !inclusion.IsExcluded(inclusion.Namespace + local))
        {
            var aliasWords = fields["alias"] is null
                ? fields.Texts("aliases")
                : [.. fields.Texts("aliases"), .. fields.Texts("alias")];
            var parentName = parent is null ? inclusion.Group : inclusion.Namespace + parent;
            tasks.Add(
                new WrittenTask(decoder, entry)
                {
                    Name = local.StartsWith(':') ? Spellings(local).First() : inclusion.Namespace + local,
                    Word = word,
                    Parent = parentName,
                    AliasWords = aliasWords,
                    Aliases =
                        aliasWords.Count == 0 && inclusion.Namespace == "" ? [] : Aliases(parent, word, aliasWords),
                    IsInternal = isInternal,
                    IsService = fields.IsService(),
                }
            );
        }

        foreach (var child in fields.Nested("tasks").Map.Entries)
            Add(child, local, isInternal, depth + 1, isNested: true);
        if (_waitingForParent.Count == 0)
            return;
        // A parent is named by its key in the file, or by its whole path.
        foreach (var name in isNested ? [local] : (string[])[word, local])
        {
            foreach (var child in _waitingForParent.Remove(name, out var children) ? children : [])
                Add(child, local, isInternal, depth + 1);
        }
    }

    private IReadOnlyList<string> Aliases(string? parent, string word, IReadOnlyList<string> aliasWords)
    {
        var spellings = aliasWords.Prepend(word).Select(name => Spellings(parent is null ? name : $"{parent}:{name}"));
        var names = spellings.SelectMany(one => one.Index()).OrderBy(one => one.Index).Select(one => one.Item).Skip(1);
        // In go-task the namespace alone runs its default task.
        var isDefault = word == "default" && parent is null && inclusion is { Group: null, Namespace: not "" };
        return [.. isDefault ? names.Concat(inclusion.Namespaces.Select(space => space[..^1])) : names];
    }

    private IEnumerable<string> Spellings(string name) =>
        context.Dialect.IsTaskfile && inclusion.Group is null
            ? inclusion.Spellings(name)
            : inclusion.Namespaces.Select(space => space + name);

    private void ReportOrphans(List<YamlEntry> orphans, YamlEntry[] entries) =>
        orphans.ForEach(orphan => ReportOrphan(orphan, entries));

    private void ReportOrphan(YamlEntry orphan, YamlEntry[] entries)
    {
        var parent = ParentOf(orphan)!;
        if (!Array.Exists(entries, entry => entry.Key.Text == parent.Text))
            context.Report(
                $"the parent '{parent.Text}' is not a task",
                parent.Span,
                Suggestion.DidYouMean(parent.Text, entries.Select(entry => entry.Key.Text))
                    ?? "add that task, or remove 'parent'"
            );
        else
            context.Report(
                $"'{orphan.Key.Text}' never reaches the top through '{parent.Text}': the parents form a cycle, or one is missing",
                parent.Span,
                "remove one 'parent'"
            );
    }
}
