using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary>
/// Follows values through a script's variables and its functions' arguments to the places that evaluate them. It
/// takes no account of order: what happens to a variable anywhere may happen to all that it ever holds.
/// </summary>
internal sealed class VariableFlow(ScannedScript script)
{
    private readonly Dictionary<string, Use> _uses = [];
    private readonly List<string> _inputs = [.. ShellVocabulary.EchoingNames];

    /// <summary>Code that the script does not show may have given any variable an attribute.</summary>
    public bool HasUnseenCode { get; set; }

    /// <summary>The variables that are declared as associative arrays.</summary>
    public HashSet<string> Maps { get; } = [];

    /// <summary>The variable gets its content from input, where any value may turn up.</summary>
    public void NoteInput(string variable) => _inputs.Add(variable);

    public bool UseAs(string variable, Use use)
    {
        if (_uses.GetValueOrDefault(variable) >= use)
            return false;
        _uses[variable] = use;
        return true;
    }

    /// <summary>Takes over what another script in the same shell does with its variables.</summary>
    public void Include(VariableFlow other)
    {
        foreach (var (variable, use) in other._uses)
            UseAs(variable, use);
    }

    /// <summary>The worst that can happen to what the variable holds.</summary>
    public Use UseOf(string variable)
    {
        // Its name is not known, so it may be any of them.
        if (variable == "")
            return _uses.Count > 0 ? Use.EvaluatedLater : Use.Text;
        var worst = _uses.GetValueOrDefault(variable);
        var space = variable.LastIndexOf(' ');
        if (space < 0)
            return ShellVocabulary.Evaluates(variable, script.Shell) ? Use.Unknown : worst;
        var anyArgument = variable[..(space + 1)];
        if (variable != anyArgument)
            return Worse(worst, _uses.GetValueOrDefault(anyArgument));
        foreach (var (other, use) in _uses)
            worst = other.StartsWith(anyArgument, StringComparison.Ordinal) ? Worse(worst, use) : worst;
        return worst;
    }

    /// <summary>Gives each of the script's values its use. A word that no rule has vouched for is taken to be evaluated.</summary>
    public void Settle()
    {
        foreach (var (array, index) in script.Subscripts)
            index.UseAs(Maps.Contains(array) ? Use.EvaluatedLater : Use.Number);
        foreach (var word in script.Words.Where(word => word.Use is null))
            word.UseAs(Use.Unknown);
        script.Evaluated.ForEach(one => UseAs(one.Variable, one.Use));
        script.Words.ForEach(word => Spread(word));
        while (FollowAssignments()) { }
        FollowInput();
        if (HasUnseenCode)
            DoubtEveryAssignment();
        foreach (var word in script.Words)
        {
            var ofOutput = AtRemove(word);
            word.Slots.ForEach(slot => slot.UseAs(word.Use!.Value));
            word.AllSlots.ForEach(slot => slot.UseAs(ofOutput));
        }
        // In `a[…]` the script has itself written the subscript that a value would otherwise need.
        foreach (var word in script.Words.Where(word => word.Slots.Count > 0 && OpensSubscript(word)))
            word.Slots.ForEach(slot => slot.UseAs(slot.Use == Use.Text ? Use.Text : Use.ExpandedLater));
    }

    private static Use Worse(Use one, Use other) => one > other ? one : other;

    private static bool OpensSubscript(Word word) => Danger.OpensSubscript(word.Outline.ToString());

    /// <summary>What happens to the variables and the output that the word is made from.</summary>
    private static Use AtRemove(Word word)
    {
        if (word.Use == Use.Text)
            return Use.Text;
        return word.MayBeExpanded || OpensSubscript(word) ? Use.ExpandedLater : Use.EvaluatedLater;
    }

    /// <summary>Which value reaches which input is not followed, so where input is evaluated, all are in doubt.</summary>
    private void FollowInput()
    {
        if (_inputs.TrueForAll(variable => UseOf(variable) == Use.Text))
            return;
        var use = _inputs.Exists(variable => UseOf(variable) == Use.Unknown) ? Use.ExpandedLater : Use.EvaluatedLater;
        foreach (var word in script.Words)
        {
            word.UseAs(use);
            Spread(word);
        }
        script.Slots.ForEach(slot => slot.UseAs(use));
        while (FollowAssignments()) { }
    }

    private void DoubtEveryAssignment()
    {
        foreach (var (variable, _) in script.Assignments.Where(assignment => !assignment.Variable.Contains(' ')))
            UseAs(variable, Use.EvaluatedLater);
        while (FollowAssignments()) { }
    }

    private bool FollowAssignments()
    {
        var hasChanged = false;
        foreach (var (variable, value) in script.Assignments)
        {
            var use = UseOf(variable);
            if (use > Use.Text && value.UseAs(use))
                hasChanged |= Spread(value);
        }
        return hasChanged;
    }

    // Arithmetic takes a bare name for a variable too, and evaluates what that holds.
    private bool Spread(Word word)
    {
        var use = AtRemove(word);
        if (use == Use.Text)
            return false;
        var hasChanged = false;
        foreach (var variable in word.Reads.Concat(ShellNames.NamesIn(word.Outline.ToString())))
            hasChanged |= UseAs(variable, use);
        return hasChanged;
    }
}
