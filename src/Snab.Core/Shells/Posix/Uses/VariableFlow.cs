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

    /// <summary>The worst that can happen to what the variable holds.</summary>
    public Use UseOf(string variable)
    {
        var own = _uses.GetValueOrDefault(variable);
        var space = variable.LastIndexOf(' ');
        if (space < 0)
            return ShellVocabulary.Evaluates(variable, script.Shell) ? Use.Unknown : own;
        var anyArgument = variable[..(space + 1)];
        var uses =
            variable == anyArgument
                ? _uses
                    .Where(other => other.Key.StartsWith(anyArgument, StringComparison.Ordinal))
                    .Select(other => other.Value)
                : [_uses.GetValueOrDefault(anyArgument)];
        return uses.Append(own).Max();
    }

    /// <summary>Gives each of the script's values its use. A word that no rule has vouched for is taken to be evaluated.</summary>
    public void Settle()
    {
        foreach (var (array, index) in script.Subscripts)
            index.UseAs(Maps.Contains(array) ? Use.Unknown : Use.Number);
        foreach (var word in script.Words)
            word.UseAs(word.Use ?? Use.Unknown);
        script.Evaluated.ForEach(variable => UseAs(variable, Use.EvaluatedLater));
        script.Words.ForEach(word => Spread(word));
        while (FollowAssignments()) { }

        FollowInput();
        foreach (var word in script.Words)
        {
            word.Slots.ForEach(slot => slot.UseAs(word.Use!.Value));
            word.AllSlots.ForEach(slot => slot.UseAs(AtRemove(word.Use!.Value)));
        }
    }

    private static Use AtRemove(Use use) => use < Use.EvaluatedLater ? use : Use.EvaluatedLater;

    private static IEnumerable<string> NamesIn(string text)
    {
        for (var at = 0; at < text.Length; at++)
        {
            var length = ShellNames.NameLength(text.AsSpan(at));
            if (length > 0)
                yield return text.Substring(at, length);
            at += length;
        }
    }

    // In `a[…]` the script has itself written the subscript that a value would otherwise need.
    private static Use Likely(Word word) =>
        Danger.OpensSubscript(word.Outline.ToString()) ? Use.EvaluatedLater : Use.LikelyText;

    /// <summary>Which value reaches which input is not followed, so where input is evaluated, all are in doubt.</summary>
    private void FollowInput()
    {
        var worst = _inputs.ConvertAll(UseOf).Max();
        if (worst <= Use.LikelyText)
            return;
        foreach (var word in script.Words)
        {
            word.UseAs(worst > Use.EvaluatedLater ? Use.EvaluatedLater : Likely(word));
            Spread(word);
        }
        script.Slots.ForEach(slot => slot.UseAs(Use.LikelyText));
        while (FollowAssignments()) { }
    }

    private bool FollowAssignments()
    {
        var hasChanged = false;
        foreach (var (variable, value) in script.Assignments)
        {
            var use = UseOf(variable);
            if (use == Use.Text && HasUnseenCode && !variable.Contains(' '))
                use = Likely(value);
            if (use > Use.Text && value.UseAs(use))
                hasChanged |= Spread(value);
        }
        return hasChanged;
    }

    // Arithmetic takes a bare name for a variable too, and evaluates what that holds.
    private bool Spread(Word word)
    {
        var use = AtRemove(word.Use!.Value);
        if (use == Use.Text)
            return false;
        var hasChanged = false;
        foreach (var variable in word.Reads.Concat(NamesIn(word.Outline.ToString())))
            hasChanged |= UseAs(variable, use);
        return hasChanged;
    }
}
