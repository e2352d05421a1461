using System.Text;
using Snab.Core.Notation;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

/// <summary>Recognises a cmd in which a shell would do nothing but split words and start a program.</summary>
internal sealed class SimpleCommand
{
    private readonly List<string> _words = [];
    private readonly StringBuilder _word = new();
    private bool _inWord;
    private bool _lineEnded;
    private char _quote;

    /// <summary>The program and its arguments, or null when the cmd needs a shell.</summary>
    public static List<string>? Words(IReadOnlyList<Piece> pieces)
    {
        var command = new SimpleCommand();
        foreach (var piece in pieces)
        {
            if (!(piece is TextPiece value ? command.Add(value) : piece.Text.All(command.Add)))
                return null;
        }
        command.EndWord();
        return
            command._quote == '\0'
            && command._words is [[not '%', ..] program, ..]
            && !program.Contains('=')
            && !ShellNames.IsBuiltin(program)
            && !ShellNames.IsKeyword(program)
            ? command._words
            : null;
    }

    private bool Add(TextPiece value)
    {
        IReadOnlyList<string> words = _quote == '\0' ? value.Words : [value.Text];
        for (var i = 0; i < words.Count; i++)
        {
            if (i > 0)
                EndWord();
            _word.Append(words[i]);
            _inWord = true;
        }
        return !_lineEnded;
    }

    private bool Add(char c)
    {
        if (_quote == '\0' && c is ' ' or '\t' or '\n')
        {
            EndWord();
            _lineEnded |= c == '\n';
            return true;
        }
        _inWord = true;
        if (c == _quote || (_quote == '\0' && c is '"' or '\''))
        {
            _quote = c == _quote ? '\0' : c;
            return !_lineEnded;
        }
        _word.Append(c);
        return !_lineEnded
            && _quote switch
            {
                '\'' => true,
                '"' => c is not ('$' or '`' or '\\'),
                _ => c == '=' || ShellWords.IsPlainCharacter(c),
            };
    }

    private void EndWord()
    {
        if (_inWord)
            _words.Add(_word.ToString());
        _word.Clear();
        _inWord = false;
    }
}
