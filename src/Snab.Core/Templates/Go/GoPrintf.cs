using System.Globalization;
using System.Text;

namespace Snab.Core.Templates.Go;

/// <summary>Go's <c>fmt.Sprintf</c>, with its <c>%!</c> notes for verbs that do not fit.</summary>
internal sealed class GoPrintf
{
    private const int MaxWidth = 1_000_000;

    private readonly string _format;
    private readonly object?[] _arguments;
    private int _at;
    private int _next;
    private bool _isReordered;

    private GoPrintf(string format, object?[] arguments) => (_format, _arguments) = (format, arguments);

    public static string Format(string format, object?[] arguments) => new GoPrintf(format, arguments).Run();

    private string Run()
    {
        var text = new StringBuilder();
        while (_at < _format.Length && text.Length <= RenderContext.MaxLength)
        {
            var c = _format[_at++];
            text.Append(c == '%' ? ReadDirective() : c.ToString());
        }
        if (!_isReordered && _next < _arguments.Length)
            text.Append("%!(EXTRA ").AppendJoin(", ", _arguments[_next..].Select(Typed)).Append(')');
        return text.ToString();
    }

    private string ReadDirective()
    {
        var start = _at;
        while (_at < _format.Length && "+-# 0".Contains(_format[_at]))
            _at++;
        var flags = _format[start.._at];
        var width = ReadNumber();
        var precision = Accept('.') ? ReadNumber() ?? 0 : (int?)null;
        ReadPosition();
        if (_at == _format.Length)
            return "%!(NOVERB)";
        var verb = _format[_at++];
        if (verb == '%')
            return "%";
        if (_next < 0 || _next >= _arguments.Length)
            return $"%!{verb}({(_isReordered ? "BADINDEX" : "MISSING")})";
        var directive = new Directive(
            width < 0 ? flags + "-" : flags,
            Math.Abs(width ?? 0),
            precision < 0 ? null : precision,
            verb
        );
        var argument = _arguments[_next++];
        return argument is ValueList or ValueMap && verb != 'T'
            ? GoFormat.Collection(argument, directive.Apply)
            : directive.Apply(argument);
    }

    private bool Accept(char c)
    {
        var matches = _at < _format.Length && _format[_at] == c;
        _at += matches ? 1 : 0;
        return matches;
    }

    private void ReadPosition()
    {
        if (!Accept('['))
            return;
        (_next, _isReordered) = ((ReadDigits() ?? 0) - 1, true);
        Accept(']');
    }

    private int? ReadNumber()
    {
        ReadPosition();
        if (!Accept('*'))
            return ReadDigits();
        return _arguments.ElementAtOrDefault(_next++) is long number
            ? (int)Math.Clamp(number, -MaxWidth, MaxWidth)
            : null;
    }

    private int? ReadDigits()
    {
        int? number = null;
        while (_at < _format.Length && char.IsAsciiDigit(_format[_at]))
            number = Math.Min(((number ?? 0) * 10) + (_format[_at++] - '0'), MaxWidth);
        return number;
    }

    private static string Typed(object? data) =>
        data is null ? "<nil>" : $"{GoFormat.TypeName(data)}={GoFormat.Value(data)}";

    private sealed record Directive(string Flags, int Width, int? Precision, char Verb)
    {
        public string Apply(object? data) =>
            (Verb, data) switch
            {
                ('T', _) => Pad(GoFormat.TypeName(data)),
                ('v', string text) when Flags.Contains('#') => Pad(GoLiterals.Quote(text)),
                ('v' or 'd' or 'x' or 'X' or 'o' or 'O' or 'b', long number) => Integer(number),
                ('c', long number) => Pad(Character(number)),
                ('q', long number) => Pad(GoLiterals.Quote(Character(number), '\'')),
                ('U', long number) => Pad($"U+{number:X4}"),
                ('v' or 'f' or 'F' or 'e' or 'E' or 'g' or 'G', double number) => Signed(
                    double.IsNegative(number),
                    Float(Math.Abs(number))
                ),
                ('v', _) or ('t', bool) or ('s', string or GoTime or TimeSpan) => Pad(Cut(GoFormat.Value(data))),
                ('q', string text) => Pad(GoLiterals.Quote(Cut(text))),
                ('x', string text) => Pad(Convert.ToHexStringLower(Encoding.UTF8.GetBytes(text))),
                ('X', string text) => Pad(Convert.ToHexString(Encoding.UTF8.GetBytes(text))),
                _ => $"%!{Verb}({Typed(data)})",
            };

        private static string Character(long code) =>
            (
                code is >= 0 and <= 0x10FFFF && Rune.TryCreate((int)code, out var rune) ? rune : Rune.ReplacementChar
            ).ToString();

        private string Cut(string text) =>
            Precision is { } length ? string.Concat(text.EnumerateRunes().Take(length)) : text;

        private string Integer(long number)
        {
            var size = (ulong)Int128.Abs(number);
            var (prefix, digits) = Verb switch
            {
                'x' => ("0x", $"{size:x}"),
                'X' => ("0X", $"{size:X}"),
                'b' => ("0b", $"{size:b}"),
                'o' or 'O' => (Verb == 'o' ? "0" : "0o", Convert.ToString((long)size, 8)),
                _ => ("", $"{size}"),
            };
            return Signed(
                number < 0,
                (Flags.Contains('#') || Verb == 'O' ? prefix : "") + digits.PadLeft(Precision ?? 0, '0')
            );
        }

        private string Float(double number)
        {
            var text = char.ToLowerInvariant(Verb) switch
            {
                _ when !double.IsFinite(number) => GoFormat.Float(number).TrimStart('+'),
                'f' => number.ToString($"F{Precision ?? 6}", CultureInfo.InvariantCulture),
                'e' => Exponential(number, Precision ?? 6),
                _ when Precision is { } digits => GoFormat.Float(
                    double.Parse(Exponential(number, Math.Max(digits, 1) - 1), CultureInfo.InvariantCulture),
                    Math.Max(digits, 1)
                ),
                _ => GoFormat.Float(number),
            };
            return Verb is 'E' or 'G' ? text.ToUpperInvariant() : text;
        }

        // .NET writes at least three digits of exponent, and Go two.
        private static string Exponential(double number, int decimals)
        {
            var text = number.ToString($"e{decimals}", CultureInfo.InvariantCulture);
            return text[^3] == '0' ? text.Remove(text.Length - 3, 1) : text;
        }

        private string Signed(bool isNegative, string digits)
        {
            var sign =
                isNegative ? "-"
                : Flags.Contains('+') && Verb != 'v' ? "+"
                : Flags.Contains(' ') ? " "
                : "";
            return Flags.Contains('0') && !Flags.Contains('-')
                ? sign + digits.PadLeft(Math.Max(0, Width - sign.Length), '0')
                : Pad(sign + digits);
        }

        private string Pad(string text)
        {
            var missing = Math.Max(0, Width - text.EnumerateRunes().Count());
            return Flags.Contains('-')
                ? text + new string(' ', missing)
                : new string(Flags.Contains('0') ? '0' : ' ', missing) + text;
        }
    }
}
