namespace Snab.Core.Model;

/// <summary>A task, with the defaults of its file and its includes already applied.</summary>
internal sealed record TaskDefinition
{
    /// <summary>The name that calls use, such as <c>db:migrate</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The name under its parent, such as <c>migrate</c>.</summary>
    public required string Word { get; init; }

    public string? Parent { get; init; }

    /// <summary>Other words for <see cref="Word"/>.</summary>
    public IReadOnlyList<string> AliasWords { get; init; } = [];

    /// <summary>Other names for <see cref="Name"/>.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>It has subcommands and no cmds, so its guards and settings are theirs.</summary>
    public bool IsGroup { get; init; }

    /// <summary>The groups above it, outermost first. Their <c>env</c>, shell and <c>requires</c> are among its own.</summary>
    public IReadOnlyList<TaskDefinition> Groups { get; init; } = [];

    /// <summary>A group's <c>default</c>, which <see cref="TaskTable.DefaultOf"/> finds.</summary>
    public TemplateText? DefaultTask { get; init; }

    /// <summary>A group's <c>setup</c> and <c>teardown</c>.</summary>
    public Hooks? Hooks { get; init; }

    public required SourceSpan Span { get; init; }
    public required TaskOrigin Origin { get; init; }

    public TemplateText? Brief { get; init; }
    public TemplateText? Summary { get; init; }
    public string? Example { get; init; }
    public string? Footer { get; init; }
    public string? Heading { get; init; }

    /// <summary>The advice to print when it is used; empty for none, null when it is not deprecated.</summary>
    public string? Deprecation { get; init; }

    public TemplateText? Label { get; init; }
    public TemplateText? Prefix { get; init; }
    public TemplateText? Hide { get; init; }
    public bool IsInternal { get; init; }

    /// <summary>Null without an <c>mcp</c> key.</summary>
    public ToolSettings? Tool { get; init; }

    /// <summary>The file of another runner that this task stands for, such as <c>Makefile</c>.</summary>
    public string? ImportedFrom { get; init; }

    public IReadOnlyList<Parameter> Flags { get; init; } = [];
    public IReadOnlyList<Parameter> Args { get; init; } = [];
    public ExtraWords ExtraWords { get; init; }

    public TemplateText? Dir { get; init; }
    public IReadOnlyList<Variable> Variables { get; init; } = [];
    public IReadOnlyList<Variable> Env { get; init; } = [];
    public IReadOnlyList<TemplateText> Dotenv { get; init; } = [];
    public ShellSettings Shell { get; init; } = ShellSettings.Default;

    public IReadOnlyList<TargetPlatform> Platforms { get; init; } = [];
    public TemplateText? If { get; init; }
    public IReadOnlyList<Requirement> Requires { get; init; } = [];

    /// <summary>With those of its groups and files.</summary>
    public Needs Needs { get; init; } = Needs.None;

    public IReadOnlyList<Precondition> Preconditions { get; init; } = [];
    public IReadOnlyList<TemplateText> Confirmations { get; init; } = [];
    public Question? Question { get; init; }
    public FreshnessRules Freshness { get; init; } = FreshnessRules.None;

    public IReadOnlyList<Step> Deps { get; init; } = [];
    public IReadOnlyList<Step> Steps { get; init; } = [];
    public RunPolicy Run { get; init; }

    /// <summary>A Taskfile's <c>run</c> that names no policy as it stands. It replaces <see cref="Run"/> unless it gives nothing.</summary>
    public TemplateText? RunTemplate { get; init; }

    public ServiceRules? Service { get; init; }
    public TimeSpan? Timeout { get; init; }
    public bool FailFast { get; init; }
    public bool IgnoreError { get; init; }
    public bool Silent { get; init; }
    public bool Interactive { get; init; }
    public bool Watch { get; init; }
    public TaskLog? Log { get; init; }

    /// <summary>The name in the file that defines the task, without the includes that lead there.</summary>
    public string LocalName =>
        Parent is null && Word.StartsWith(':') ? Word : Name[Math.Min(Origin.Namespace.Length, Name.Length)..];

    /// <summary>Its cmds may use names that only the run gives: an answer, or captured output.</summary>
    public bool HasLateNames =>
        Groups.Append(this).Any(task => task.Question is not null) || Steps.Any(step => step.Capture is not null);

    public bool HasWork => Steps.Count > 0 || Deps.Count > 0 || Question is not null;

    /// <summary>The groups whose guards hold for it: those above, and itself if it is one.</summary>
    public IReadOnlyList<TaskDefinition> GuardingGroups() => IsGroup ? [.. Groups, this] : Groups;

    /// <summary>The same task with what it gets from these groups, outermost first.</summary>
    public TaskDefinition Under(IReadOnlyList<TaskDefinition> groups) =>
        this with
        {
            Groups = groups,
            Env = [.. groups[^1].Env, .. Env],
            Requires = [.. groups[^1].Requires, .. Requires],
            Needs = groups[^1].Needs.And(Needs),
        };

    /// <summary>Its own <c>dir</c>, else that of the nearest group that has one, else the file's.</summary>
    public RelativePath? EffectiveDir
    {
        get
        {
            if (Dir is not null)
                return new(Dir, Origin.BaseFolder);
            var inherited = Groups.Count > 0 && Origin.Conventions.GroupsPassDirOn;
            return inherited ? Groups[^1].EffectiveDir : Origin.Dir;
        }
    }

    /// <summary>It or one of its groups asks for a yes, which <c>--yes</c> gives.</summary>
    public bool AsksToConfirm =>
        Groups.Append(this).Any(task => task.Confirmations.Count > 0 || task.Question?.Kind == QuestionKind.Confirm);

    /// <summary>The steps that a run of it may come to, without those of the tasks that it calls.</summary>
    public IEnumerable<Step> StepsWithHooks =>
        Origin
            .Hooks.Concat(GuardingGroups().Select(group => group.Hooks).OfType<Hooks>())
            .SelectMany(hooks => hooks.Steps)
            .Concat(AllSteps);

    public IEnumerable<Step> ScriptSteps => StepsWithHooks.Where(step => step.ScriptFile is not null);

    public IEnumerable<string> ScriptFiles => ScriptSteps.Select(step => step.ScriptFile!);

    /// <summary>The variables of its files, its groups and itself, weakest first.</summary>
    public IEnumerable<Variable> AllVariables =>
        Origin.Variables.Concat(Groups.Append(this).Select(owner => owner.Variables)).SelectMany(layer => layer);

    public bool HasCommandVariables => AllVariables.Any(variable => variable.Source is ShellSource);

    /// <summary>In a workspace, a member's Taskfile keeps its <c>CLI_ARGS</c>.</summary>
    public bool TakesCliArguments =>
        Origin.MemberTaskfile is not null && Args is [] && ExtraWords == ExtraWords.Refused;

    public bool TakesWords => Flags.Count > 0 || Args.Count > 0 || ExtraWords != ExtraWords.Refused;

    /// <summary>Every dep and cmd, those of a prompt's answer too.</summary>
    public IEnumerable<Step> AllSteps => Deps.Concat(Question?.Answer?.AllSteps ?? []).Concat(Steps);
}

/// <summary>What becomes of command-line words that the task does not declare.</summary>
internal enum ExtraWords
{
    Refused,

    /// <summary>Words that are not flags are added to the end of every cmd.</summary>
    Appended,

    /// <summary>Every word reaches the task unparsed.</summary>
    PassedThrough,
}

internal enum RunPolicy
{
    Always,
    Once,
    WhenChanged,

    /// <summary><see cref="WhenChanged"/> as a dependency, <see cref="Always"/> when a cmd calls it.</summary>
    WhenChangedAsDependency,
}

internal static class RunPolicies
{
    public static RunPolicy? Parse(string? name) =>
        name switch
        {
            "always" => RunPolicy.Always,
            "once" => RunPolicy.Once,
            "when_changed" => RunPolicy.WhenChanged,
            _ => null,
        };
}
