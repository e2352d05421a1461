using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary>The built-ins that take the names of variables. A plain name is text; in any other, a subscript is evaluated.</summary>
internal sealed class VariableRules(ScannedScript script, VariableFlow flow)
{
    // Scope, export, read-only, case and kind of array. The others make a variable a number or a reference.
    private const string PlainAttributes = "gxrlutaAfpUHh";

    public static void UseAsName(Field name) => name.UseAs(name.IsName ? Use.Text : Use.Name);

    public static void Unset(List<Field> arguments) => Options(arguments).Operands.ForEach(UseAsName);

    public void Read(List<Field> arguments)
    {
        var options = Options(arguments, script.IsZsh ? "du" : "adinNptu");
        foreach (var (letter, value) in options.Values)
        {
            if (letter == 'a')
                UseAsInputArray(value);
            else if (letter is 'd' or 'i' or 'p')
                value.UseAs(Use.Text);
        }
        // zsh's prompt follows the first name, as in "reply?Go on".
        foreach (var (index, name) in options.Operands.Index())
            UseAsInput(script.IsZsh && index == 0 ? name with { Text = name.Text.Split('?')[0] } : name);
    }

    public void MapFile(List<Field> arguments)
    {
        var options = Options(arguments, "dnOsuCc");
        flow.NoteInput("MAPFILE");
        options.Operands.ForEach(UseAsInputArray);
    }

    public void GetOptions(List<Field> arguments, string function)
    {
        if (arguments.Count <= 2)
        {
            script.Words.Add(new Word(0) { Reads = [ScannedScript.ArgumentName(function)] });
            script.Assign("OPTARG", script.Words[^1]);
        }
        foreach (var (index, argument) in arguments.Index())
        {
            if (index == 1)
                UseAsName(argument);
            else
                argument.AssignTo("OPTARG", script);
        }
    }

    public void Set(List<Field> arguments, string function)
    {
        var options = Options(arguments, "o", signs: "-+");
        // zsh's -A takes an array's name.
        if (options.HasAny("A") || (script.IsZsh && !options.IsKnown))
            return;
        options.Operands.ForEach(argument => argument.AssignTo(ScannedScript.ArgumentName(function), script));
    }

    /// <summary><c>declare</c> and its kin.</summary>
    public void Declare(string builtin, List<Field> arguments)
    {
        var options = Options(arguments, signs: "-+");
        var isNumber = builtin is "integer" or "float" || options.HasAny(script.IsZsh ? "iEF" : "i");
        var hasNoAttributes = !script.IsZsh && builtin is "export" or "readonly";
        var isPlain = !isNumber && (hasNoAttributes || !options.Letters.AsSpan().ContainsAnyExcept(PlainAttributes));
        flow.HasUnseenCode |= !options.IsKnown && !hasNoAttributes;
        foreach (var operand in options.Operands)
        {
            var parts = operand.Text.Split('=', 2);
            var name = operand with { Text = parts[0].TrimEnd('+') };
            var variable = name.Text[..ShellNames.NameLength(name.Text)];
            if (options.HasAny("A"))
                flow.Maps.Add(variable);
            if (options.HasAny("aA"))
                script.Arrays.Add(variable);
            if (!isPlain)
                flow.UseAs(variable, Use.Name);
            flow.HasUnseenCode |= !isPlain && !name.IsKnown;
            if (name.IsKnown)
                name.UseAs(name.IsName ? Use.Text : Use.Unknown);
            else
                name.UseAs(Use.ExpandedLater);
            if (parts is [_, var value])
                Assign(variable, operand with { Text = value }, options, isNumber);
        }
    }

    private static BuiltinOptions Options(List<Field> arguments, string takeValue = "", string signs = "-")
    {
        var options = new BuiltinOptions(arguments, takeValue, signs);
        // One that has its value attached is judged by that.
        foreach (var option in options.Written.Where(option => option.Text.Skip(1).All(char.IsAsciiLetter)))
            option.UseAs(Use.Text);
        return options;
    }

    private void UseAsInput(Field name)
    {
        UseAsName(name);
        flow.NoteInput(name.Text[..ShellNames.NameLength(name.Text)]);
    }

    private void UseAsInputArray(Field name)
    {
        UseAsInput(name);
        script.Arrays.Add(name.Text);
    }

    private void Assign(string variable, Field value, BuiltinOptions options, bool isNumber)
    {
        value.AssignTo(variable, script);
        if (isNumber)
            value.UseAs(Use.Number);
        if (!options.IsKnown)
            value.UseAs(Use.ExpandedLater);
        // For an array, text in parentheses is expanded again as its items.
        if (
            (script.Arrays.Contains(variable) || ShellVocabulary.IsArray(variable))
            && value.Text is ['(' or Word.Unknown, ..]
        )
            value.UseAs(Use.Unknown);
        else if (value.Text.TrimStart(Word.Unknown) is ['(', .., ')' or Word.Unknown])
            value.UseAs(Use.ExpandedLater);
    }
}
