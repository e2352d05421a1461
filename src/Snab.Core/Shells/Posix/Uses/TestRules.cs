using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary><c>test</c>, <c>[</c> and <c>[[</c>.</summary>
internal static class TestRules
{
    // The tests of files and of text. Others, such as -v and -t, take a name or a number.
    private const string PlainTests =
        " -a -b -c -d -e -f -g -h -k -n -o -p -r -s -u -w -x -z -G -L -N -O -S -nt -ot -ef ";
    private const string Comparisons = " -eq -ne -lt -le -gt -ge ";

    /// <summary>The built-in sees its operators only after expansion, so a value can be one. It does no arithmetic.</summary>
    public static void Test(List<Field> arguments)
    {
        foreach (var (index, argument) in arguments.Index())
        {
            var before = index > 0 ? arguments[index - 1] : null;
            if (before?.Text is ['-', _] && !ShellNames.IsIn(PlainTests, before.Text))
                VariableRules.UseAsName(argument);
            else if (before?.Text is [Word.Unknown, ..] or ['-', Word.Unknown, ..] && argument.Word.AllSlots.Count > 0)
                argument.UseAs(Use.EvaluatedLater);
            else
                argument.UseAs(Use.Text);
        }
    }

    /// <summary>Here the operators are the ones that are written out.</summary>
    public static void Condition(List<Word> words)
    {
        foreach (var (index, word) in words.Index())
        {
            var before = index > 0 ? words[index - 1].Text : "";
            var after = index + 1 < words.Count ? words[index + 1].Text : "";
            // Only an operator stands right before an operand.
            if (word.Slots is [var slot, ..] && after is [var next, ..] && !"-=!<>&|)".Contains(next))
                slot.Place = Place.Syntax;
            if (ShellNames.IsIn(Comparisons, before) || ShellNames.IsIn(Comparisons, after))
                word.UseAs(Use.Number);
            else if (before == "-v")
                word.Fields().ForEach(VariableRules.UseAsName);
            else
                word.UseAs(IsOtherTest(before) ? Use.Unknown : Use.Text);
        }
    }

    private static bool IsOtherTest(string word) => word is ['-', _, ..] && !ShellNames.IsIn(PlainTests, word);
}
