using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;

namespace Snab.Core.Running.Skipping;

/// <summary>
/// For a task without <c>cache</c>, the files that the tasks called by its cmds read. A task that is up to date calls
/// nothing, so it has to look at those files itself. The called tasks' cmds are not rendered for that.
/// </summary>
internal sealed class CalledFiles
{
    private readonly TaskRun _run;
    private readonly LookAhead _lookAhead;
    private readonly List<TaskRun> _readers = [];
    private readonly HashSet<string> _seen = [];
    private List<InputList>? _before;

    private CalledFiles(TaskRun run)
    {
        (_run, _lookAhead) = (run, new(run));
        Follow(run.Request, edge => edge.Kind == EdgeKind.Call && MayLeadToReader(edge));
    }

    /// <summary>Null where nothing is called, and in a Taskfile, since go-task looks at a task's own sources alone.</summary>
    public static CalledFiles? Of(TaskRun run) =>
        run.Request.Conventions.FingerprintsCommands && run.Task.Steps.Any(step => step.Call is not null)
            ? new(run)
            : null;

    /// <summary>One input for each called task that has files.</summary>
    public List<Input> Read()
    {
        var lists = _readers.ConvertAll(FilesOf);
        _before ??= lists;
        static Input InputOf(TaskRun reader, InputList files) =>
            new(InputKind.CalledFiles, reader.Task.LocalName, files.Fingerprint) { Shown = reader.Task.Name };
        return [.. _readers.Zip(lists, InputOf)];
    }

    /// <summary>
    /// After the cmds, whether each called task whose files have changed has worked on them as they are now. That is
    /// so when an earlier cmd made the files, and not when somebody edited them after the task's turn.
    /// </summary>
    /// <param name="isOutput">Tells the files that the run itself generates.</param>
    public bool AreAsTheTasksFoundThem(Func<string, bool> isOutput)
    {
        bool IsUpToDate(TaskRun reader) =>
            reader.Task.Freshness.Sources.Count > 0
            && Unless.Faulty(() => new FreshnessCheck(_lookAhead.Prepare(reader.Request))) is { Inputs: not null } check
            && check.MatchesLastSuccess();
        bool IsUnchanged(TaskRun reader, InputList before) =>
            FilesOf(reader).WithoutFiles(isOutput).Fingerprint == before.WithoutFiles(isOutput).Fingerprint;
        return _readers.Zip(_before!).All(one => IsUnchanged(one.First, one.Second) || IsUpToDate(one.First));
    }

    private InputList FilesOf(TaskRun reader)
    {
        var (task, project) = (reader.Task, _run.Identity.Project);
        List<string> files =
        [
            .. reader.Files.Sources.Files(),
            .. reader.Request.Values.Files.Where(file => !OwnInputs.IsStream(file)),
            .. Unless.Faulty(() => CallPreview.DotenvFiles(reader).Except(CallPreview.DotenvFiles(_run)).ToList())
                ?? [],
            .. OwnCommands(task).SelectMany(command => FilesSpelledOut(command, reader)),
        ];
        var outputs = _run.OutputsIfSound();
        files.RemoveAll(file => outputs?.Covers(file) == true);
        var cacheKey = UserCache.KeyFor($"called\0{reader.Folder}\0{task.Name}\0{reader.Files.Sources.Spelling}");
        return new InputList(project, files, FileDigests.Of(files, cacheKey), named: []);
    }

    private void Follow(TaskRequest request, Func<Edge, bool> follows)
    {
        var preview = new CallPreview(_lookAhead.Session, request, follows);
        if (preview.Run is { } reader && !ReferenceEquals(request, _run.Request) && MayRead(reader.Task))
            _readers.Add(reader);
        foreach (var (_, call) in preview.Calls)
        {
            if (!call.IsRecursive && _seen.Add($"{call.Name}\0{call.ValuesKey}"))
                Follow(call, edge => edge.Kind != EdgeKind.Teardown && MayLeadToReader(edge));
        }
    }

    // Working out a call may run the commands of its variables, so that is done only on the way to some file.
    private bool MayLeadToReader(Edge call)
    {
        var edges = _run.Session.Bundle.Edges;
        return edges.TargetOf(call) is not { } target
            || edges
                .Reach(target.Task, edge => edge.Kind != EdgeKind.Teardown)
                .Exists(task => MayRead(task) || edges.Of(task).Exists(edge => !edge.Call.Name.IsLiteral));
    }

    private bool MayRead(TaskDefinition task) =>
        task.Freshness.Sources.Count > 0
        || task.Groups.Append(task).Any(owner => owner.Dotenv.Count > 0)
        || task.Origin.Dotenv.Except(_run.Task.Origin.Dotenv).Any()
        || task.Flags.Concat(task.Args).Any(parameter => parameter.Type == ParameterType.File)
        || OwnCommands(task).Any();

    // The variables that the caller has too count by their values.
    private IEnumerable<string> OwnCommands(TaskDefinition task) =>
        task
            .AllVariables.Except(_run.Task.AllVariables)
            .Concat(task.Env)
            .Select(variable => (variable.Source as ShellSource)?.Script.Text)
            .OfType<string>();

    /// <summary>As in <c>cat VERSION</c>. The command must not run before its turn, so only its words tell what it reads.</summary>
    private static IEnumerable<string> FilesSpelledOut(string command, TaskRun reader)
    {
        static IEnumerable<string> WordsOf(string text) =>
            text.Split(" \t\n'\"`()<|;&=".ToCharArray(), StringSplitOptions.RemoveEmptyEntries);
        // The word after a `>` is written, and not read.
        var words = command.Split('>').SelectMany((part, index) => WordsOf(part).Skip(index == 0 ? 0 : 1));
        string[] folders = [reader.Folder, reader.Task.Origin.FileFolder];
        return words
            .Where(word => !Path.IsPathRooted(word))
            .SelectMany(word => folders.Distinct().Select(folder => Folders.Resolve(word, folder)))
            .Where(File.Exists);
    }
}
