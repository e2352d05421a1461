using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary>A built-in's arguments, sorted as it will sort them.</summary>
internal sealed class BuiltinOptions
{
    /// <param name="takeValue">The letters of the options that take a value.</param>
    /// <param name="signs">What an option starts with.</param>
    public BuiltinOptions(List<Field> arguments, string takeValue = "", string signs = "-")
    {
        var at = 0;
        for (; at < arguments.Count && arguments[at].Text is [var sign, _, ..] && signs.Contains(sign); at++)
        {
            var option = arguments[at];
            if (option.Text == "--")
            {
                option.UseAs(Use.Text);
                Operands = arguments[(at + 1)..];
                return;
            }
            var valueAt = option.Text.AsSpan().IndexOfAny(takeValue) + 1;
            var letters = valueAt > 0 ? option.Text[1..valueAt] : option.Text[1..];
            Letters += letters;
            Written.Add(option);
            IsKnown &= !letters.Contains(Word.Unknown);
            if (valueAt > 0 && valueAt < option.Text.Length)
                Values.Add((letters[^1], option with { Text = option.Text[valueAt..] }));
            else if (valueAt > 0 && at + 1 < arguments.Count)
                Values.Add((letters[^1], arguments[++at]));
        }
        Operands = arguments[at..];
        IsKnown &= !(Operands is [var first, ..] && MayBeOption(first));
    }

    public string Letters { get; } = "";

    /// <summary>The arguments that hold the options' letters.</summary>
    public List<Field> Written { get; } = [];

    public List<(char Letter, Field Value)> Values { get; } = [];

    public List<Field> Operands { get; }

    /// <summary>False when an expansion may bring more options.</summary>
    public bool IsKnown { get; } = true;

    public bool HasAny(string letters) => Letters.AsSpan().ContainsAny(letters);

    // An expansion may give anything, or nothing.
    private static bool MayBeOption(Field field) =>
        field.IsAnything
        || (field.Text.StartsWith(Word.Unknown) && field.Text.TrimStart(Word.Unknown) is ['-', >= 'A', ..]);
}
