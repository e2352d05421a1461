namespace Snab.Core.Loading;

/// <summary>go-task merges the globals of each included Taskfile into its includer's, and so in the end into one set.</summary>
internal sealed class TaskfileGlobals
{
    private readonly TaskfileGlobals? _includer;
    private readonly MergedVariables _variables = [];
    private readonly MergedVariables _env;
    private readonly MergedVariables _given = [];
    private IReadOnlyList<Variable> _own = [];

    /// <summary>Where the <c>sh</c> variables run: in the root's folder, or the <c>dir</c> of the outermost long form.</summary>
    private readonly string _folder;

    /// <summary>The outermost long form's includer's variables as they stood, which its tasks work out a second time.</summary>
    private readonly MergedVariables? _secondRound;

    /// <summary>For a root Taskfile, or one that a Snabfile includes.</summary>
    public TaskfileGlobals(string folder, IEnumerable<Variable> given)
    {
        (_folder, _env) = (folder, []);
        _given.Merge(given);
    }

    public TaskfileGlobals(TaskfileGlobals includer, Inclusion inclusion)
    {
        (_includer, _env, _folder, _secondRound) = (includer, includer._env, includer._folder, includer._secondRound);
        _given.Merge(inclusion.Given.Select(variable => variable with { Folder = Root._folder }));
        _given.Merge(includer._given);
        if (!inclusion.IsLongForm || _secondRound is not null)
            return;
        // go-task merges sibling includes in no fixed order, so theirs never replace what this one is given.
        bool IsKept(Variable variable) =>
            variable.Span.File == inclusion.Includer!.Document.File || _given.Named(variable.Name) is null;
        (_folder, _secondRound) = (inclusion.Folder ?? _folder, []);
        _secondRound.Merge(includer._variables.Where(IsKept));
    }

    public IReadOnlyList<IReadOnlyList<Variable>> Layers => [Root._variables, _given, _secondRound ?? []];

    public IReadOnlyList<Variable> Env => _env;

    private TaskfileGlobals Root => _includer?.Root ?? this;

    /// <summary>What can differ between two includes of one file: the includes' <c>vars</c>, and those of the files between.</summary>
    public List<Variable> Given()
    {
        List<Variable> given = [.. _given];
        for (var outer = _includer; outer?._includer is not null && _secondRound is not null; outer = outer._includer)
            given.AddRange(outer._own);
        return given;
    }

    /// <summary>Adds the file's own.</summary>
    public void Add(IReadOnlyList<Variable> variables, IReadOnlyList<Variable> env)
    {
        Variable InFolder(Variable variable) => variable with { Folder = _folder };

        var globals = variables.Select(InFolder).ToList();
        _own = variables;
        for (var file = this; file is not null; file = file._includer)
            file._variables.Merge(globals);
        _secondRound?.Merge(globals);
        _env.Merge(env.Select(InFolder));
    }
}
