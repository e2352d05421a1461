using CsCheck;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Templates;

namespace Snab.Tests.Templates;

public class GoTemplateTests
{
    private static readonly Scope Names = new Scope()
        .With("S", new Value("Hi there"))
        .With("L", new Value(new ValueList([3L, "x", null])));

    [Theory]
    [InlineData(
        "a {{- 1 -}} \n b{{/* }} */}} {{-2}} {{'a'}} {{0x1F}} {{0o17}} {{1_000}} {{1e3}} {{.5}}",
        "a1b -2 97 31 15 1000 1000 0.5"
    )]
    [InlineData("{{with .No}}a{{else with .S}}{{.}}{{len $.L}}{{end}}{{.No.deeper}}", "Hi there3")]
    [InlineData(
        "{{range 3}}{{.}}{{end}}{{range .No}}a{{else}}none{{end}}{{range $i, $v := .L}}{{$i}}{{$v}}{{end}}",
        "012none031x2"
    )]
    [InlineData(
        "{{$n := 0}}{{range until 3}}{{range until 3}}{{if eq . 2}}{{break}}{{end}}{{$n = add1 $n}}{{end}}{{end}}{{$n}}",
        "6"
    )]
    [InlineData(
        "{{define \"down\"}}{{if .}}{{.}}{{template \"down\" sub . 1}}{{end}}{{end}}{{template \"down\" 3}}",
        "321"
    )]
    [InlineData(
        "{{print 1 2 \"a\" 3}}|{{println .L}}|{{eq 2 1 2}} {{ne .No \"\"}} {{not .No}}",
        "1 2a3|[3 x <nil>]\n|true true true"
    )]
    [InlineData(
        "{{printf \"%6.2f|%-4d|%+d|%#x|%08b|%c|%e|%T|%%\" 3.14159 7 7 255 5 233 1234.5 .L}}",
        "  3.14|7   |+7|0xff|00000101|é|1.234500e+03|[]interface {}|%"
    )]
    [InlineData(
        "{{printf \"%[2]s%[1]s\" \"a\" \"b\"}} {{printf \"%d %s\" \"a\"}} {{printf \"%.2s\" .S 1}}",
        "ba %!d(string=a) %!s(MISSING) Hi%!(EXTRA int=1)"
    )]
    [InlineData(
        "{{seq 3}}|{{seq 5 -2 0}}|{{untilStep 0 9 4}}|{{chunk 2 (until 3)}}|{{slice .L 1 2}}|{{slice .S 3}}",
        "1 2 3|5 3 1|[0 4 8]|[[0 1] [2]]|[x]|there"
    )]
    [InlineData(
        "{{regexReplaceAll \"(?P<a>h)(e)\" .S \"${2}${1}$a\"}} {{regexReplaceAll \"x*\" \"axb\" \"-\"}} {{regexSplit \"\" \"ab\" -1}}",
        "Hi tehhre -a-b- [a b]"
    )]
    [InlineData(
        "{{base \"a/b/\"}} {{dir \"a\"}} {{ext \"a.b/c.d\"}} {{clean \"/../a//b/..\"}} {{joinPath \"a\" \"\" \"../b\"}} {{relPath \"/a/b\" \"/a/c\"}}",
        "b . .d /a b ../c"
    )]
    [InlineData(
        "{{q .S}} {{q \"it's\"}} {{q \"\"}} {{splitArgs \"a 'b c' d\\\\ e\" | len}}",
        "'Hi there' \"it's\" '' 3"
    )]
    [InlineData(
        "{{toPrettyJson (dict \"b\" (list) \"a\" .L)}}",
        "{\n  \"a\": [\n    3,\n    \"x\",\n    null\n  ],\n  \"b\": []\n}"
    )]
    [InlineData(
        "{{toYaml (fromYaml \"{b: [1, {c: 'true', d: ''}], a: 'x: y'}\")}}",
        "a: 'x: y'\nb:\n    - 1\n    - c: \"true\"\n      d: \"\"\n"
    )]
    [InlineData(
        "{{merge (dict \"a\" 1 \"b\" 1) (dict \"b\" 2)}} {{ternary 1 2 false}} {{coalesce .No 0 5}} {{kindOf .L}} {{b32dec \"NBUQ====\"}}",
        "map[a:1 b:2] 2 5 slice hi"
    )]
    [InlineData(
        "{{joinUrl \"http://h/a/\" \"b c\"}} {{urlJoin (urlParse \"https://u@h:1/p?q#f\")}}",
        "http://h/a/b%20c https://u@h:1/p?q#f"
    )]
    [InlineData(
        "{{$t := toDate \"2006-01-02T15:04:05Z07:00\" \"2024-01-31T13:04:05+02:00\"}}{{$t.UTC}}|{{($t.AddDate 0 1 0).Format \"Jan _2 3PM .000\"}}|{{durationRound \"49h\"}}",
        "2024-01-31 11:04:05 +0000 UTC|Mar  2 1PM .000|2d"
    )]
    public void It_renders_as_Go_does(string template, string text) => Assert.Equal(text, Render(template));

    [Theory]
    [InlineData("{{.S", "no closing")]
    [InlineData("{{end}}", "unexpected end")]
    [InlineData("{{uper .S}}", "function \"uper\" is not defined")]
    [InlineData("{{if true}}{{$x := 1}}{{end}}{{$x}}", "$x is not declared")]
    [InlineData("{{break}}", "outside a range")]
    [InlineData("{{upper}}", "takes 1 argument")]
    [InlineData("{{eq 1 \"1\"}}", "incompatible types")]
    [InlineData("{{.S.x}}", "cannot read the field")]
    [InlineData("{{div 1 0}}", "division by zero")]
    [InlineData("{{range 9000000000}}{{end}}", "limit")]
    [InlineData("{{repeat 900000000 .S}}", "limit")]
    [InlineData("{{$s := .S}}{{range 99}}{{$s = cat $s $s}}{{end}}", "limit")]
    [InlineData("{{$l := .L}}{{range 99}}{{$l = concat $l $l}}{{end}}", "limit")]
    [InlineData("{{define \"a\"}}{{template \"a\"}}{{end}}{{template \"a\"}}", "limit")]
    [InlineData("{{$d := dict}}{{set $d \"me\" $d}}", "contains itself")]
    public void A_fault_is_an_error_with_a_reason(string template, string says) =>
        Assert.Contains(says, Assert.Throws<SnabException>(() => Render(template)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Any_text_renders_or_is_refused(bool isStrict)
    {
        var action = Seeded.Text(
            5,
            [
                ".S ",
                ".L ",
                ". ",
                "$ ",
                "$x ",
                "$x := ",
                "| ",
                "(",
                ")",
                "1 ",
                "-7 ",
                "\"%[9]*.*d\" ",
                "\"\\",
                "`",
                "'",
                "nil ",
                "if ",
                "else ",
                "range ",
                "with ",
                "end ",
                "for x in ",
                "S ",
                "/*",
                "-",
                ",",
                .. Core
                    .Templates.Functions.FunctionLibrary.Names.Where(name => name != "getHostByName")
                    .Where((_, i) => i % 9 == 0)
                    .Select(name => name + " "),
            ]
        );
        var rendered = Seeded
            .Take(action.Array[1, 3], 4000)
            .Select(actions => Survives(string.Concat(actions.Select(one => $"a{{{{{one}}}}}")), isStrict))
            .ToList();
        Assert.Equal(2, rendered.Distinct().Count());
    }

    [Fact]
    public void Every_function_takes_any_arguments_without_a_crash()
    {
        string[] values =
        [
            ".S",
            ".L",
            ".No",
            "-3",
            "0",
            "1e300",
            "9223372036854775807",
            "\"\"",
            "\"[(\\\\\"",
            "(dict \"a\" 1)",
            "now",
        ];
        var calls = Core
            .Templates.Functions.FunctionLibrary.Names.Where(name => name != "getHostByName")
            .SelectMany(name =>
                Seeded
                    .Take(Gen.OneOf(values).Array[0, 3], 30)
                    .Select(words => $"{{{{{name} {string.Join(' ', words)}}}}}")
            );
        Assert.Equal(2, calls.Select(call => Survives(call, isStrict: false)).ToList().Distinct().Count());
    }

    private static bool Survives(string template, bool isStrict)
    {
        var failure = Record.Exception(() =>
            Render(template, isStrict ? TemplateRules.Strict : TemplateRules.Verbatim)
        );
        Assert.True(failure is null or SnabException, $"{template}\n{failure}");
        return failure is null;
    }

    private static string Render(string template, TemplateRules rules = TemplateRules.Verbatim) =>
        Template
            .Render(
                new TemplateText(template, new SourceSpan(new SourceFile("f", template), 0, template.Length), rules),
                Names
            )
            .Text;
}
