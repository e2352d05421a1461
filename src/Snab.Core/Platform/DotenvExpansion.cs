using System.Text;

namespace Snab.Core.Platform;

/// <summary>
/// Fills in the references in one <c>.env</c> file's values: <c>$NAME</c>, <c>${NAME}</c>, and the POSIX shell's forms
/// with <c>-</c>, <c>=</c>, <c>+</c> and <c>?</c>. Any other <c>$</c> is text.
/// </summary>
/// <param name="entries">The file's entries so far, which win over the environment.</param>
internal sealed class DotenvExpansion(SourceFile file, OrderedDictionary<string, string> entries, bool asGoTask)
{
    private const int MaxDepth = 100;

    private readonly StringBuilder _result = new();
    private readonly Dictionary<int, int> _closingBraces = [];

    // For the whole file, since each line can double the one before.
    private int _room = TextFile.MaxBytes;

    private string _value = "";
    private int _offset;
    private bool _hasEscapes;

    /// <param name="offset">Where the value starts in the file.</param>
    public string Expand(string value, int offset, bool hasEscapes)
    {
        (_value, _offset, _hasEscapes) = (value, offset, hasEscapes);
        _result.Clear();
        PairBraces();
        AppendRange(0, value.Length, depth: 0);
        return _result.ToString();
    }

    private void PairBraces()
    {
        _closingBraces.Clear();
        List<int> open = [];
        for (var at = 0; at < _value.Length; at++)
        {
            if (IsEscape(at))
                at++;
            else if (_value[at] == '{')
                open.Add(at);
            else if (_value[at] == '}' && open.Count > 0)
            {
                _closingBraces[open[^1]] = at;
                open.RemoveAt(open.Count - 1);
            }
        }
        // As in the shell, ${NAME:-{} ends at its first closing brace.
        if (
            open is [> 0 and var unpaired, ..]
            && _value[unpaired - 1] == '$'
            && _value.IndexOf('}', unpaired) is > 0 and var close
        )
            _closingBraces[unpaired] = close;
    }

    private bool IsEscape(int at)
    {
        if (_value[at] != '\\' || at + 1 == _value.Length)
            return false;
        // In "D:\new" the n starts a folder's name.
        var isWindowsPath = _value is [_, ':', '\\', ..] && char.IsAsciiLetter(_value[0]);
        return _hasEscapes
            ? asGoTask || (isWindowsPath ? "\"\\$`" : "nr\"\\$`").Contains(_value[at + 1])
            : _value[at + 1] == '$';
    }

    private void AppendRange(int start, int end, int depth)
    {
        if (depth > MaxDepth)
            throw Invalid(start, $"references are nested more than {MaxDepth} deep", "split the value into several");
        for (var at = start; at < end; )
        {
            if (IsEscape(at))
            {
                Append([Unescaped(_value[at + 1])], at);
                at += 2;
            }
            else if (_value[at] == '$' && at + 1 < end && AppendReference(at, depth) is { } next)
                at = next;
            else
                Append(_value.AsSpan(at, 1), at++);
        }
    }

    /// <summary>Gives the position after the reference, or null when the <c>$</c> starts none.</summary>
    private int? AppendReference(int dollar, int depth)
    {
        if (_closingBraces.TryGetValue(dollar + 1, out var close))
        {
            AppendBraced(dollar, close, depth);
            return close + 1;
        }
        // A $ before a small letter, as in many passwords, is text.
        if (_value[dollar + 1] is not ('_' or (>= 'A' and <= 'Z')))
            return null;
        var end = dollar + 1;
        while (end < _value.Length && (char.IsAsciiLetterOrDigit(_value[end]) || _value[end] == '_'))
            end++;
        Append(Find(_value[(dollar + 1)..end]), dollar);
        return end;
    }

    private void AppendBraced(int dollar, int close, int depth)
    {
        var nameStart = dollar + 2;
        var nameEnd = EndOfName(nameStart, close);
        var name = _value[nameStart..nameEnd];
        var found = Find(name);
        var takesEmptyForUnset = _value[nameEnd] == ':';
        var isSet = takesEmptyForUnset ? !string.IsNullOrEmpty(found) : found is not null;
        var sign = nameEnd + (takesEmptyForUnset ? 1 : 0);
        var isKnownForm = nameEnd == close || "-=+?".Contains(_value[sign]);
        if (name == "" || !isKnownForm)
        {
            Append(_value.AsSpan(dollar..(close + 1)), dollar);
            return;
        }

        var before = _result.Length;
        switch (_value[sign])
        {
            case '+' when isSet:
            case '-' when !isSet:
                AppendRange(sign + 1, close, depth + 1);
                break;
            case '=' when !isSet:
                AppendRange(sign + 1, close, depth + 1);
                Spend(_result.Length - before, dollar);
                entries[name] = _result.ToString(before, _result.Length - before);
                break;
            case '?' when !isSet:
                // The message is not expanded, since a value may be a secret.
                var message = sign + 1 < close ? ": " + _value[(sign + 1)..close] : "";
                throw Invalid(
                    dollar,
                    $"{name} is {(found is null ? "not set" : "empty")}{message}",
                    "set it in the environment, or on an earlier line"
                );
            default:
                Append(found, dollar);
                break;
        }
    }

    private int EndOfName(int start, int close)
    {
        // An entry's name may hold a dash, and then that is no default.
        var afterDashes = Skip(start, "_.-");
        var isWhole = afterDashes == close || _value[afterDashes] == ':';
        return isWhole && Find(_value[start..afterDashes]) is not null ? afterDashes : Skip(start, "_.");
    }

    private int Skip(int at, string signs)
    {
        while (char.IsLetterOrDigit(_value[at]) || signs.Contains(_value[at]))
            at++;
        return at;
    }

    private string? Find(string name) => entries.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable(name);

    private void Append(ReadOnlySpan<char> text, int at)
    {
        Spend(text.Length, at);
        _result.Append(text);
    }

    private void Spend(int length, int at)
    {
        _room -= length;
        if (_room < 0)
            throw Invalid(
                at,
                "the values expand to more than the limit of 16 MiB in all",
                "look for values that repeat earlier ones"
            );
    }

    private SnabException Invalid(int at, string message, string hint) =>
        Dotenv.Invalid(file, _offset + at, message, hint);

    private static char Unescaped(char c) =>
        c switch
        {
            'n' => '\n',
            'r' => '\r',
            _ => c,
        };
}
