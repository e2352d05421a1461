using Snab.Core.Notation;
using Snab.Core.Yaml;

namespace Snab.Core.Loading;

/// <summary>
/// go-task passes over the keys that it does not know, so a Taskfile may use one of snab's for something else. Where
/// such a key has a fault, the file is read without it.
/// </summary>
internal sealed class ForeignKeys
{
    private const string FileKeys =
        " version output method includes set shopt vars env tasks silent dotenv run interval use_gitignore ";

    private const string TaskKeys =
        " cmds cmd deps label desc prompt summary aliases sources generates status preconditions dir set shopt vars env "
        + "dotenv silent interactive internal method prefix ignore_error run platforms if requires watch failfast "
        + "use_gitignore ";

    private const string CmdKeys = " cmd task for if silent set shopt vars ignore_error defer platforms timeout ";
    private const string DependencyKeys = " task for vars silent ignore_error timeout ";
    private const string IncludeKeys = " taskfile dir optional internal flatten aliases excludes vars checksum ";

    private readonly HashSet<string> _dropped = [];

    private enum Place
    {
        File,
        Tasks,
        Task,
        Cmd,
        Dependency,
        Includes,
        Include,
        Requires,
        Other,
    }

    /// <summary>The keys that have been dropped, each with its fault.</summary>
    public List<(string Key, Diagnostic Fault)> Dropped { get; } = [];

    public IEnumerable<Diagnostic> Warnings =>
        Dropped.Select(one =>
            one.Fault with
            {
                Message = $"{one.Fault.Message}, so '{one.Key}' is passed over",
                IsWarning = true,
            }
        );

    /// <summary>Notes the keys that hold these faults. False when there is no new one.</summary>
    public bool Drop(IEnumerable<Document> files, IReadOnlyList<Diagnostic> faults)
    {
        var before = _dropped.Count;
        var entries = files.SelectMany(file =>
            file.Dialect.IsTaskfile ? Foreign(file.Root, Place.File) : Newer(file.Root)
        );
        foreach (var entry in entries.Where(entry => !IsSnabs(entry)))
        {
            var fault = faults.FirstOrDefault(one => !one.IsWarning && Holds(entry, one.Span));
            if (fault is not null && _dropped.Add(IdOf(entry)))
                Dropped.Add((entry.Key.Text, fault));
        }
        return _dropped.Count > before;
    }

    /// <summary>The same tree when no key has been dropped.</summary>
    public YamlMap Without(YamlMap root) => _dropped.Count == 0 ? root : (YamlMap)Pruned(root);

    private YamlNode Pruned(YamlNode node) =>
        node switch
        {
            YamlList list => new YamlList(list.Span, Array.ConvertAll(list.Items, Pruned)),
            YamlMap map => new YamlMap(
                map.Span,
                [
                    .. map
                        .Entries.Where(entry => !_dropped.Contains(IdOf(entry)))
                        .Select(entry => entry with { Value = Pruned(entry.Value) }),
                ]
            ),
            _ => node,
        };

    private static string IdOf(YamlEntry entry) => $"{entry.Key.Span.Start}:{entry.Key.Span.File?.Path}";

    // A slip in a list of named flags or args is a slip, and running the task without them would hide it.
    private static bool IsSnabs(YamlEntry entry) =>
        entry is { Key.Text: "flags" or "args", Value: YamlList list }
        && Array.TrueForAll(list.Items, item => item is YamlMap map && map["name"] is not null);

    // A 0.1 or 0.2 file could have these keys for its own ends before snab gave them a meaning.
    private static IEnumerable<YamlEntry> Newer(YamlNode owner)
    {
        var map = owner as YamlMap ?? YamlMap.Empty;
        var tasks = (map["tasks"] as YamlMap ?? YamlMap.Empty).Entries;
        var own = map.Entries.Where(entry =>
            entry.Key.Text is "workspace" or "service" && (entry.Value as YamlMap)?["ready"] is null
        );
        return own.Concat(tasks.SelectMany(task => Newer(task.Value)));
    }

    private static bool Holds(YamlEntry entry, SourceSpan span) => Holds(entry.Key, span) || Holds(entry.Value, span);

    private static bool Holds(YamlNode node, SourceSpan span)
    {
        var offset = span.Start - node.Span.Start;
        if (
            node.Span.File == span.File
            && (offset == 0 || (node is YamlScalar && offset > 0 && offset < node.Span.Length))
        )
            return true;
        if (node is YamlMap map)
            return Array.Exists(map.Entries, entry => Holds(entry, span));
        return node is YamlList list && Array.Exists(list.Items, item => Holds(item, span));
    }

    private static IEnumerable<YamlEntry> Foreign(YamlNode node, Place place)
    {
        if (node is YamlList list)
            return list.Items.SelectMany(item => Foreign(item, place == Place.Task ? Place.Cmd : place));
        if (node is not YamlMap map || place == Place.Other)
            return [];
        // go-task refuses an entry of cmds that has nothing to run, as when YAML has split a cmd at its colon.
        if (place == Place.Cmd && (map["cmd"] ?? map["task"] ?? map["defer"]) is null)
            return [];
        return map.Entries.SelectMany(entry =>
            IsKnown(entry.Key.Text, place) ? Foreign(entry.Value, Inside(place, entry.Key.Text)) : [entry]
        );
    }

    private static bool IsKnown(string key, Place place)
    {
        var known = place switch
        {
            Place.File => FileKeys,
            Place.Task => TaskKeys,
            Place.Cmd => CmdKeys,
            Place.Dependency => DependencyKeys,
            Place.Include => IncludeKeys,
            Place.Requires => " vars ",
            _ => null,
        };
        return known is null || ShellNames.IsIn(known, key);
    }

    private static Place Inside(Place place, string key) =>
        (place, key) switch
        {
            (Place.File, "tasks") => Place.Tasks,
            (Place.File, "includes") => Place.Includes,
            (Place.Tasks, _) => Place.Task,
            (Place.Includes, _) => Place.Include,
            (Place.Task, "cmds" or "cmd") or (Place.Cmd, "defer") => Place.Cmd,
            (Place.Task, "deps") => Place.Dependency,
            (Place.Task, "requires") => Place.Requires,
            _ => Place.Other,
        };
}
