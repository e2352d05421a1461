using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary><c>printf</c>, and zsh's <c>print</c>.</summary>
internal sealed class PrintRules(ScannedScript script)
{
    public void Printf(List<Field> arguments)
    {
        // Only -v is an option; a format may start with any other dash.
        var hasOptions = arguments is [{ Text: "--" or ['-', 'v' or Word.Unknown, ..] }, ..];
        var options = new BuiltinOptions(arguments, "v", signs: hasOptions ? "-" : "");
        options.Written.ForEach(option => option.UseAs(option.Text == "-v" ? Use.Text : Use.Unknown));
        if (options.Operands is [var format, .. var values])
        {
            format.UseAs(Use.Text);
            Format(format, values);
        }
        if (!options.IsKnown && options.Operands.Count > 1)
            options.Operands.ForEach(operand => operand.UseAs(Use.EvaluatedLater));
        PrintInto(options);
    }

    public void Print(List<Field> arguments)
    {
        var options = new BuiltinOptions(arguments, "CfuvxX");
        // -P expands prompts, and with an option commands in them.
        if (options.Letters.AsSpan().ContainsAnyExcept("CEOabcefilnorRNuvxX"))
            return;
        options.Written.ForEach(option => option.UseAs(Use.Text));
        options.Operands.ForEach(value =>
            value.UseAs(options.IsKnown || value.IsAnything ? Use.Text : Use.EvaluatedLater)
        );
        foreach (var (letter, value) in options.Values)
        {
            value.UseAs(letter is 'f' or 'v' ? Use.Text : Use.Unknown);
            if (letter == 'f')
                Format(value, options.Operands);
        }
        PrintInto(options);
    }

    /// <summary>The letter of each conversion that takes an argument, in order. A <c>*</c> takes one too.</summary>
    private static List<char> Conversions(string format)
    {
        List<char> conversions = [];
        for (var at = format.IndexOf('%'); at >= 0 && at + 1 < format.Length; at = format.IndexOf('%', at + 1))
        {
            var rest = format.AsSpan(at + 1);
            var modifiers = rest[..^rest.TrimStart("-+ #'0123456789.*hlLjzt").Length];
            conversions.AddRange(Enumerable.Repeat('*', modifiers.Count('*')));
            at += modifiers.Length + 1;
            if (at == format.Length)
                break;
            if (format[at] != '%')
                conversions.Add(format[at]);
        }
        return conversions;
    }

    private void PrintInto(BuiltinOptions options)
    {
        foreach (var (_, name) in options.Values.Where(option => option.Letter == 'v'))
        {
            VariableRules.UseAsName(name);
            var variable = name.Text[..ShellNames.NameLength(name.Text)];
            options.Operands.ForEach(value => script.Assign(variable, value.Word));
        }
    }

    // %n takes a variable's name, and zsh evaluates what it is to print as a number.
    private bool KeepsText(char conversion) =>
        script.IsZsh ? conversion is 's' or 'b' or 'q' or 'c' : conversion is not ('n' or Word.Unknown);

    private void Format(Field format, List<Field> values)
    {
        var conversions = Conversions(format.Text);
        var allKeepText = conversions.TrueForAll(KeepsText);
        // zsh's %2$d picks its own argument.
        var isInOrder = !conversions.Contains('$') && format.IsKnown;
        foreach (var (index, value) in values.Index())
        {
            if (allKeepText)
                value.UseAs(Use.Text);
            else if (isInOrder)
                value.UseAs(KeepsText(conversions[index % conversions.Count]) ? Use.Text : Use.Name);
            else
                value.UseAs(Use.EvaluatedLater);
            isInOrder &= !value.Word.IsOpenEnded;
        }
    }
}
