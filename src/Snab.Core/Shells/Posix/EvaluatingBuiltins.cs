namespace Snab.Core.Shells.Posix;

/// <summary>
/// Some built-ins evaluate a word even when it is quoted: as arithmetic, or as a variable's name. Either way
/// <c>a[$(cmd)]</c> would run.
/// </summary>
internal static class EvaluatingBuiltins
{
    public static void Mark(List<Word> command)
    {
        if (command is not [var name, .. var arguments])
            return;
        switch (name.Text)
        {
            case "builtin" or "command":
                Mark(arguments);
                break;
            case "let" or "shift" or "exit" or "return" or "break" or "continue" or "integer" or "float":
                arguments.ForEach(word => word.UseAs(WordUse.Number));
                break;
            case "read" or "unset" or "wait" or "mapfile" or "readarray" or "getopts":
                arguments.ForEach(word => word.UseAs(WordUse.VariableName));
                break;
            case "declare" or "typeset" or "local" or "readonly" or "export":
                MarkDeclaration(arguments);
                break;
            case "[[" or "[" or "test" or "printf":
                MarkOperands(arguments, comparesArithmetically: name.Text == "[[");
                break;
        }
    }

    private static void MarkDeclaration(List<Word> arguments)
    {
        var options = string.Concat(arguments.Select(word => word.Text).Where(text => text.StartsWith('-')));
        foreach (var word in arguments)
        {
            if (word.IsAssignment)
                word.KeepWhole();
            if (options.Contains('i'))
                word.UseAs(WordUse.Number);
            var valueIsPlain = word.Text.Contains('=') && !options.AsSpan().ContainsAny("aAn");
            word.UseAs(WordUse.VariableName, before: valueIsPlain ? word.Text.IndexOf('=') : int.MaxValue);
        }
    }

    private static void MarkOperands(List<Word> words, bool comparesArithmetically)
    {
        for (var i = 1; i < words.Count; i++)
        {
            // A value could itself be the -v, unless the shell parses the test before it expands it.
            if (words[i - 1].Text == "-v" || (!comparesArithmetically && IsOnlyAValue(words[i - 1]) && i == 1))
                words[i].UseAs(WordUse.VariableName);
            if (comparesArithmetically && words[i].Text is "-eq" or "-ne" or "-lt" or "-le" or "-gt" or "-ge")
            {
                words[i - 1].UseAs(WordUse.Number);
                words.ElementAtOrDefault(i + 1)?.UseAs(WordUse.Number);
            }
        }
    }

    private static bool IsOnlyAValue(Word word) => word.Text.Trim('"', '\'') is [Slot.Mark];
}
