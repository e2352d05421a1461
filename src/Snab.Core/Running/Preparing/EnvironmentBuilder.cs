using Snab.Core.Platform;
using Snab.Core.Running.Binding;

namespace Snab.Core.Running.Preparing;

/// <summary>Adds a task's <c>dotenv</c> files and <c>env</c> to its environment.</summary>
/// <param name="fileDotenv">The entries of the file's dotenv files, when they have been read already.</param>
internal sealed class EnvironmentBuilder(TaskRun run, DotenvEntries? fileDotenv = null)
{
    private readonly TaskOrigin _origin = run.Task.Origin;

    /// <summary>Whether the dotenv files are to be read again, because they now say something else.</summary>
    public bool IsOutdated =>
        _origin.Conventions.RereadsDotenv
        && run.Environment.Dotenv is var (ofFile, ofTask)
        && !(ofFile.SequenceEqual(ReadFiles()) && ofTask.SequenceEqual(ReadTasks()));

    /// <summary>Looks ahead into the dotenv files, for use before the environment is built.</summary>
    public string? FindInDotenv(string name) =>
        ReadTasks().GetValueOrDefault(name) ?? ReadFiles().GetValueOrDefault(name);

    /// <summary>The environment after each addition, which is worked out only when the one before has been taken.</summary>
    public IEnumerable<TaskEnvironment> Steps()
    {
        var ofTaskAndGroups = run.Task.Dotenv.Count + run.Task.Env.Count + run.Task.Groups.Count;
        if (_origin.Dotenv.Count + _origin.Env.Count + ofTaskAndGroups == 0)
            yield break;
        var ofFile = fileDotenv ?? ReadFiles();
        if (_origin.Conventions.MixesVariablesAndEnvironment)
        {
            yield return TaskfileOrder.Environment(run, ofFile, ReadTasks());
            yield break;
        }
        var environment = run.Environment.With(Gaps(ofFile));
        yield return environment;
        foreach (var variable in _origin.Env)
            yield return environment = environment.With(Entry(variable));
        var ofTask = ReadTasks();
        yield return environment = environment.With(Gaps(ofTask));
        foreach (var variable in run.Task.Env)
            yield return environment = environment.With(Entry(variable with { Folder = run.Folder }));
        yield return environment with
        {
            Dotenv = (ofFile, ofTask),
        };
    }

    /// <summary>What a Taskfile's environment is made from, for a summary.</summary>
    public List<Variable> TaskfileEntries() => TaskfileOrder.Entries(run, fileDotenv ?? ReadFiles(), ReadTasks());

    private DotenvEntries ReadFiles() => DotenvEntries.Read(_origin.Dotenv, run.Scope);

    private DotenvEntries ReadTasks()
    {
        var folder = run.Task.Dir is null ? _origin.BaseFolder : run.Folder;
        var own = run.Task.Dotenv.Select(path => new RelativePath(path, folder));
        return DotenvEntries.Read(
            run.Task.Groups.Count == 0 ? own : own.Concat(run.Task.Groups.Reverse().SelectMany(FilesOf)),
            run.Scope
        );
    }

    private IEnumerable<RelativePath> FilesOf(TaskDefinition group) =>
        group.Dotenv.Select(path => new RelativePath(
            path,
            group.Dir is null ? group.Origin.BaseFolder : run.Files.Paths.FolderOf(group).Path
        ));

    private IEnumerable<KeyValuePair<string, Value>> Gaps(DotenvEntries entries)
    {
        foreach (var (name, text) in entries)
        {
            var isTaken = _origin.Env.Any(variable => ThisSystem.AreSameName(variable.Name, name));
            if (!isTaken && !run.Session.Options.LeavesToSystem(name))
                yield return new(name, new Value(text));
        }
    }

    private KeyValuePair<string, Value>[] Entry(Variable variable)
    {
        var value = run.Evaluator.Evaluate(variable, run.Scope);
        run.Session.Secrets.Note(value);
        return value.Data is null ? [] : [new(variable.Name, value)];
    }
}
