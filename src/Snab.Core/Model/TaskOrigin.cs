namespace Snab.Core.Model;

/// <summary>What all the tasks of one file, included at one place, have in common.</summary>
internal sealed record TaskOrigin
{
    public required string File { get; init; }
    public required string FileFolder { get; init; }

    /// <summary><see cref="File"/> is an address, and <see cref="FileFolder"/> is that of the nearest local includer.</summary>
    public bool IsRemote { get; init; }

    /// <summary>What goes before the file's own task names, such as <c>db:</c>.</summary>
    public string Namespace { get; init; } = "";

    /// <summary>The origin of the file that includes this one.</summary>
    public TaskOrigin? Outer { get; init; }

    /// <summary>The member of the workspace that the file belongs to.</summary>
    public Member? Member { get; init; }

    /// <summary>Where a task without <c>dir</c> runs; null for the caller's folder.</summary>
    public string? DefaultFolder { get; init; }

    /// <summary>The <c>dir</c> at the top of the file, or of the nearest includer that has one.</summary>
    public RelativePath? Dir { get; init; }

    /// <summary>What a relative <c>dir</c> starts from.</summary>
    public required string BaseFolder { get; init; }

    /// <summary>The variables of the file and its includers, weakest first.</summary>
    public IReadOnlyList<IReadOnlyList<Variable>> Variables { get; init; } = [];

    /// <summary>Those among <see cref="Variables"/> that the includers give to this file alone.</summary>
    public IEnumerable<Variable> Given { get; init; } = [];

    public IReadOnlyList<Variable> Env { get; init; } = [];
    public IReadOnlyList<RelativePath> Dotenv { get; init; } = [];

    /// <summary>What the file and its includers require.</summary>
    public Needs Needs { get; init; } = Needs.None;

    public IReadOnlyList<Requirement> Requires { get; init; } = [];

    /// <summary>The outermost file's come first.</summary>
    public IReadOnlyList<Hooks> Hooks { get; init; } = [];

    /// <summary>Those of a member's own files. Like a group's, they run however a task of the member is reached.</summary>
    public IReadOnlyList<Hooks> MemberHooks =>
        Member is null || Outer is null || Hooks.Count == 0
            ? []
            : [.. Outer.MemberHooks, .. Hooks.Skip(Outer.Hooks.Count)];

    public required Conventions Conventions { get; init; }

    /// <summary>For a Taskfile in a member, the file that go-task would take for the root there.</summary>
    public string? MemberTaskfile =>
        Member is not null && Conventions.MixesVariablesAndEnvironment
            ? Outer?.MemberTaskfile ?? (IsRemote ? null : File)
            : null;
}

internal sealed record RelativePath(TemplateText Path, string Folder);

internal sealed record Hooks(IReadOnlyList<Step> Setup, IReadOnlyList<Step> Teardown)
{
    public IEnumerable<Step> Steps => Setup.Concat(Teardown);
}

/// <summary>The points on which the file formats behave differently at run time, settled while loading.</summary>
internal sealed record Conventions
{
    /// <summary>Where a project keeps its state.</summary>
    public string StateFolder { get; init; } = ".snab";

    /// <summary>Work out every variable and cmd before the task starts, not each when it is used.</summary>
    public bool EvaluatesUpFront { get; init; }

    /// <summary>The environment and names like <c>TASK</c> are variables, and <c>TaskfileOrder</c> says what each one sees.</summary>
    public bool MixesVariablesAndEnvironment { get; init; }

    /// <summary>Scripts get what go-task's own shell gives them: <c>GID</c>, its options, and <c>task</c> on PATH.</summary>
    public bool ExpectsGoTasksShell { get; init; }

    /// <summary><c>EXIT_CODE</c> is text, and an <c>enum</c> checks nothing but text.</summary>
    public bool TypesValuesAsGoTask { get; init; }

    /// <summary>The default prefix keeps its wildcards, <c>--yes</c> answers on stdout, and a summary has go-task's details.</summary>
    public bool PrintsAsGoTask { get; init; }

    public bool ForceKeepsPreconditions { get; init; }

    /// <summary>A confirmation comes before deps and setup, unless the task may turn out to be up to date.</summary>
    public bool ConfirmsFirst { get; init; }

    /// <summary>A group's <c>dir</c> is that of its commands too.</summary>
    public bool GroupsPassDirOn { get; init; }

    /// <summary>A change to the cmds or their values makes a task stale.</summary>
    public bool FingerprintsCommands { get; init; }

    /// <summary>Once a dependency has failed, its siblings that have not started stay unstarted.</summary>
    public bool StopsStartingAfterFailure { get; init; }

    /// <summary>A folder in <c>sources</c> or <c>generates</c> stands for the files in it.</summary>
    public bool TakesFoldersAsFiles { get; init; }

    /// <summary><c>**</c> goes through linked folders, <c>folder/**/name</c> sees hidden names, and <c>.gitignore</c> needs a repository.</summary>
    public bool GlobsAsGoTask { get; init; }

    /// <summary>A task is stale when any file that its last success generated has gone or changed.</summary>
    public bool RemembersOutputs { get; init; }

    /// <summary>A pattern in <c>sources</c> or <c>generates</c> that starts with <c>!</c> excludes.</summary>
    public bool ExcludesByBang { get; init; }

    /// <summary>The dotenv files are read again after the dependencies, which may have written them.</summary>
    public bool RereadsDotenv { get; init; }
}
