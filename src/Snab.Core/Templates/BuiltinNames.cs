using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Templates;

/// <summary>The names that a template has without declaring them.</summary>
/// <param name="lookUp">Gives the data of those that only a running task knows.</param>
internal sealed class BuiltinNames(string rootFile, TaskOrigin origin, Func<string, Value?>? lookUp = null)
    : ITemplateScope
{
    public const string TaskVersion = "3.53.1";

    private const string Shared =
        "TASK ALIAS MATCH TASK_DIR TASK_EXE TASK_VERSION TASK_SOURCES TASK_GENERATES CHECKSUM TIMESTAMP EXIT_CODE "
        + "ROOT_DIR ROOT_TASKFILE TASKFILE TASKFILE_DIR USER_WORKING_DIR FILE_PATH_SEPARATOR PATH_LIST_SEPARATOR "
        + "CLI_ARGS CLI_ARGS_LIST CLI_FORCE CLI_SILENT CLI_VERBOSE CLI_OFFLINE CLI_ASSUME_YES changedFiles";

    private const string SnabfileOnly = "args snabfileDir callerDir taskName os arch environ";

    private bool HasEnvironment => origin.Conventions.MixesVariablesAndEnvironment;

    private string RootFile => origin.MemberTaskfile ?? rootFile;

    // The names that are costly to work out are left out of a Taskfile's `range .` and `spew .`.
    public IEnumerable<string> Names =>
        HasEnvironment
            ? Shared
                .Split(' ')
                .Except(["CHECKSUM", "TIMESTAMP", "TASK_SOURCES", "TASK_GENERATES"])
                .Concat(SystemEnvironment().Keys)
            : $"{SnabfileOnly} {Shared}".Split(' ');

    /// <summary>The values that a snab further up gave its cmd are not this run's.</summary>
    public static string? SystemVariable(string name) =>
        ProcessContext.IsRunValue(name) ? null : Environment.GetEnvironmentVariable(name);

    public static ValueMap SystemEnvironment()
    {
        var variables = Environment.GetEnvironmentVariables();
        return new ValueMap(
            variables
                .Keys.Cast<string>()
                .Where(name => !ProcessContext.IsRunValue(name))
                .Select(name => KeyValuePair.Create(name, variables[name])),
            ThisSystem.VariableNames
        );
    }

    public Value? Find(string name)
    {
        if (!IsIn(Shared, name) && (HasEnvironment || !IsIn(SnabfileOnly, name)))
            return HasEnvironment && SystemVariable(name) is { } text ? new Value(text) : null;
        var value = lookUp?.Invoke(name) ?? new Value(Fixed(name));
        return value.Data is null && HasEnvironment ? null : value;
    }

    private static bool IsIn(string names, string name) => $" {names} ".Contains($" {name} ", StringComparison.Ordinal);

    private object? Fixed(string name) =>
        name switch
        {
            "ROOT_TASKFILE" => ThisSystem.WithSlashes(RootFile),
            "ROOT_DIR" => Path.IsPathRooted(RootFile) ? ThisSystem.WithSlashes(Path.GetDirectoryName(RootFile)) : "",
            "TASKFILE" => ThisSystem.WithSlashes(origin.File),
            "TASKFILE_DIR" when origin.IsRemote && HasEnvironment => "",
            "TASKFILE_DIR" or "snabfileDir" => ThisSystem.WithSlashes(origin.FileFolder),
            "USER_WORKING_DIR" or "callerDir" => ThisSystem.WithSlashes(Folders.Current),
            "FILE_PATH_SEPARATOR" => Path.DirectorySeparatorChar.ToString(),
            "PATH_LIST_SEPARATOR" => Path.PathSeparator.ToString(),
            "TASK_EXE" => ThisSystem.WithSlashes(Environment.ProcessPath),
            "TASK_VERSION" => TaskVersion,
            "os" => ThisSystem.Name,
            "arch" => ThisSystem.Architecture,
            "environ" => SystemEnvironment(),
            _ => HasEnvironment ? Environment.GetEnvironmentVariable(name) : null,
        };
}
