using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary>
/// Says which of a script's arguments stay text: a program's, and those that the rules here vouch for among a
/// built-in's. What no rule speaks of is taken to be evaluated.
/// </summary>
internal sealed class CommandRules
{
    private const int MaxDepth = 20;
    private const int LastUsualPosition = 12;

    private readonly ScannedScript _script;
    private readonly VariableFlow _flow;
    private readonly BuiltinRules _builtins;
    private readonly Aliases _aliases;
    private readonly HashSet<string> _aliasesInUse = [];

    /// <summary>The arguments of each command whose name comes from an expansion.</summary>
    private readonly List<List<Field>> _unnamed = [];

    private readonly List<List<Field>> _calls = [];
    private readonly List<Field> _nameSources = [];
    private string _function = "";
    private int _depth;

    private CommandRules(ScannedScript script)
    {
        (_script, _flow, _aliases) = (script, new VariableFlow(script), new Aliases(script));
        _builtins = new BuiltinRules(script, _flow);
    }

    /// <summary>Settles the use of every value in the script, and returns what happens to its variables.</summary>
    public static VariableFlow Apply(ScannedScript script)
    {
        var rules = new CommandRules(script);
        foreach (var (words, function, _) in script.Commands)
        {
            rules._function = function;
            KeepUnsplitWordsWhole(words);
            List<Field> fields = [];
            words.ForEach(word => fields.AddRange(word.Fields()));
            rules.Judge(fields);
        }
        script.Conditions.ForEach(TestRules.Condition);
        rules.JudgeUnnamedCommands();
        rules._flow.Settle();
        return rules._flow;
    }

    private static void KeepUnsplitWordsWhole(List<Word> words)
    {
        var name = words.Find(word => word.Text is not ("builtin" or "command"));
        // Nobody sees how the words of `: ${name:=default}` are split.
        if (name?.Text == ":")
            words.ForEach(word => word.KeepWhole());
        if (name is null || !BuiltinRules.Declares(name.Text))
            return;
        foreach (var word in words.Where(word => word.Text.Contains('=')))
            word.KeepWhole();
    }

    private static void UseAs(List<Field> fields, Use use) => fields.ForEach(field => field.UseAs(use));

    private static List<Field> AsGuess(IEnumerable<Field> fields) =>
        [.. fields.Select(field => field with { IsGuess = true })];

    // A name can have several meanings, and the arguments are held to all of them.
    private void Judge(List<Field> command)
    {
        if (command is not [var name, .. var arguments])
            return;
        if (_depth == MaxDepth)
        {
            UseAs(command, Use.Unknown);
            return;
        }
        _depth++;
        name.UseAs(Use.Text);
        JudgeAsAlias(name.Text, arguments);
        if (_script.Functions.Contains(name.Text))
            JudgeAsCall(name.Text, arguments);
        if (!name.IsKnown || name.Text.Contains('{'))
            JudgeAsUnnamed(name, arguments);
        else if (ShellVocabulary.IsBuiltin(name.Text, _script.Shell))
            JudgeAsBuiltin(name.Text, arguments);
        else
            UseAs(arguments, Use.Text);
        _depth--;
    }

    private void JudgeAsAlias(string name, List<Field> arguments)
    {
        if (_aliases.IsEmpty || !_aliasesInUse.Add(name))
            return;
        foreach (var command in _aliases.Of(name))
        {
            if (command is null)
                UseAs(arguments, Use.Unknown);
            Judge([.. command ?? [], .. arguments]);
        }
        _aliasesInUse.Remove(name);
    }

    private void JudgeAsCall(string function, List<Field> arguments)
    {
        var (least, isInOrder) = (1, true);
        foreach (var argument in arguments)
        {
            isInOrder &= !argument.Word.IsOpenEnded;
            for (var position = least; position <= (isInOrder ? least : Math.Max(least, LastUsualPosition)); position++)
                argument.AssignTo(ScannedScript.ArgumentName(function, position), _script);
            least += argument.Word.IsOpenEnded ? 0 : 1;
        }
        _calls.Add(arguments);
    }

    private void JudgeAsBuiltin(string builtin, List<Field> arguments)
    {
        if (builtin == "echo" || builtin == "printf")
            _nameSources.AddRange(arguments);
        var fresh = arguments.ConvertAll(argument => argument.Unjudged());
        var command = _builtins.Judge(builtin, fresh, _function);
        UseAs(fresh[..^command.Count].FindAll(argument => !argument.IsJudged), Use.Unknown);
        Judge(command);
    }

    private void JudgeAsUnnamed(Field name, List<Field> arguments)
    {
        UseAs(arguments, Use.Text);
        _unnamed.Add(arguments);
        _nameSources.Add(name);
        // As in `"do_$1" "$@"`. A name such as "$@" brings arguments of its own.
        var start = name.Text.Split(Word.Unknown)[0];
        foreach (var function in _script.Functions.Where(one => one.StartsWith(start, StringComparison.Ordinal)))
            JudgeAsCall(function, name.Word.IsOpenEnded ? [name, .. arguments] : arguments);
        // As in `$SUDO make`, the first words may give nothing.
        if (name.IsAnything)
            Judge(AsGuess(arguments.SkipWhile(argument => argument.IsAnything)));
    }

    /// <summary>
    /// A command whose name comes from an expansion is taken for a program, and also for each built-in or function
    /// whose name the script puts in a variable, prints, or passes to a function.
    /// </summary>
    private void JudgeUnnamedCommands()
    {
        if (_unnamed.Count == 0)
            return;
        var (unnamed, calls) = (_unnamed.ToList(), _calls.ToList());
        var sources = _nameSources.Concat(_script.Assignments.SelectMany(one => one.Value.Fields())).ToList();
        foreach (var words in sources.DistinctBy(source => source.Text).Select(Split).Where(NamesShellsOwn))
            unnamed.ForEach(arguments => Judge(AsGuess([.. words, .. arguments])));
        foreach (var arguments in calls)
        {
            var start = arguments.FindIndex(argument => NamesShellsOwn([argument]));
            Judge(start < 0 ? [] : AsGuess(arguments[start..]));
        }
    }

    // Each part gets a word of its own, so that what is said of it does not fall on the word that it came from.
    private static List<Field> Split(Field source) =>
        [
            .. source
                .Text.Split([' ', '{', ',', '}', Word.Unknown], StringSplitOptions.RemoveEmptyEntries)
                .Select(text => new Field(text, new Word(source.Word.Start))),
        ];

    private bool NamesShellsOwn(List<Field> command) =>
        command is [{ Text: var name }, ..]
        && (ShellVocabulary.IsBuiltin(name, _script.Shell) || _script.Functions.Contains(name));
}
