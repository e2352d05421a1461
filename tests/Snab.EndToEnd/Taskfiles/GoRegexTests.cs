using System.Text.Json;

namespace Snab.EndToEnd.Taskfiles;

public class GoRegexTests
{
    public GoRegexTests() => SnabBinary.RunSliceIfOrdinary();

    /// <summary>A row for each part of Go's syntax. The results are those of Go 1.19's <c>ReplaceAllString</c>.</summary>
    [Theory]
    [InlineData(@"[\w-.]+", "my-app.v2 x", "<my-app.v2||> <x||>")]
    [InlineData(@"[^\w-~]", "a{b}|c-~", "a<{||>b<}||><|||>c-~")]
    [InlineData(@"[\d-a]+", "1-a:b", "<1-a||>:b")]
    [InlineData(@"[a-c-e]+", "ab-ed", "<ab-e||>d")]
    [InlineData(@"[\s-]+", "a - b", "a< - ||>b")]
    [InlineData(@"[]a]+", "a]b", "<a]||>b")]
    [InlineData(@"[^]a]+", "a]b", "a]<b||>")]
    [InlineData(@"[a-]+", "a-b", "<a-||>b")]
    [InlineData(@"[a-z-[]+", "a-[]", "<a-[||>]")]
    [InlineData(@"[\--/]+", "-./,", "<-./||>,")]
    [InlineData(@"[[:alpha:]-]+", "a-b1", "<a-b||>1")]
    [InlineData(@"[[:^digit:]]+", "a1b", "<a||>1<b||>")]
    [InlineData(@"[^\D5]+", "45a6", "<4||>5a<6||>")]
    [InlineData(@"(?i)[\W_]+", "k_ K", "k<_ ||>K")]
    [InlineData(@"[[:punct:][:space:]]+", "a, \v[b", "a<, \v[||>b")]
    [InlineData(@"\d+", "1\u0663", "<1||>\u0663")]
    [InlineData(@"\D+", "1\u0663", "1<\u0663||>")]
    [InlineData(@"\s+", "a \v\u00A0b", "a< ||>\v\u00A0b")]
    [InlineData(@"\S+", "a\u00A0 b", "<a\u00A0||> <b||>")]
    [InlineData(@"\w+", "aé_1", "<a||>é<_1||>")]
    [InlineData(@"\W+", "aé-1", "a<é-||>1")]
    [InlineData(@"\bé|\ba", "éa a", "é<a||> <a||>")]
    [InlineData(@"a\B", "aé ab", "aé <a||>b")]
    [InlineData(@"\pL+", "aé1", "<aé||>1")]
    [InlineData(@"\PL+", "aé1", "aé<1||>")]
    [InlineData(@"\p{^Lu}+", "aBc", "<a||>B<c||>")]
    [InlineData(@"[\p{Greek}\d]+", "a\u03B11", "a<\u03B11||>")]
    [InlineData(@"\p{Latin}+", "aé\u03B1", "<aé||>\u03B1")]
    [InlineData(@"\p{Han}+", "a\u6F22", "a<\u6F22||>")]
    [InlineData(@"\p{Any}", "\n", "<\n||>")]
    [InlineData(@"\x41\x{3b1}\101\012", "A\u03B1A\n", "<A\u03B1A\n||>")]
    [InlineData(@"\x{1F600}+", "a\U0001F600\U0001F600", "a<\U0001F600\U0001F600||>")]
    [InlineData(@"\_\<\-\#", "_<-#", "<_<-#||>")]
    [InlineData(@"\Qa.*\E+|\Q(", "a.**(", "<a.**||><(||>")]
    [InlineData(@"a$", "a\na\n", "a\na\n")]
    [InlineData(@"(?m)^a$", "a\na\n", "<a||>\n<a||>\n")]
    [InlineData(@"(?m:a$)|b$", "a\nb\n", "<a||>\nb\n")]
    [InlineData(@"(?m)a(?-m)$", "a\na", "a\n<a||>")]
    [InlineData(@"\Aa|a\z", "aaa", "<a||>a<a||>")]
    [InlineData(@"a.b", "a\nb a\rb", "a\nb <a\rb||>")]
    [InlineData(@"(?s)a.b", "a\nb", "<a\nb||>")]
    [InlineData(@"(?U)a+", "aaa", "<a||><a||><a||>")]
    [InlineData(@"(?U)a+?", "aaa", "<aaa||>")]
    [InlineData(@"(?U:a{1,2})a*", "aaa", "<aaa||>")]
    [InlineData(@"(?iU)A+", "aa", "<a||><a||>")]
    [InlineData(@"(a(?i)b)c", "aBc aBC", "<aBc|aB|> aBC")]
    [InlineData(@"(?P<n>a)(b)", "ab", "<ab|a|b>")]
    [InlineData(@"(?:a)(b)(?P<n>c)", "abc", "<abc|b|c>")]
    [InlineData(@"a{,2}|b{", "a{,2}b{", "<a{,2}||><b{||>")]
    [InlineData(@"a #b", "a #b", "<a #b||>")]
    [InlineData(@"x*", "axb", "<||>a<x||>b<||>")]
    public void A_pattern_matches_what_it_matches_in_Go(string pattern, string text, string marked)
    {
        using var project = Project.WithTaskfile(
            """tasks: {t: 'echo {{regexReplaceAll .P .T "<${0}|${1}|${2}>" | toJson | q}}'}"""
        );
        var printed = project.Run("-s", "t", $"P={pattern}", $"T={text}").Is(stderr: "").Stdout;
        Assert.Equal(marked, JsonDocument.Parse(printed).RootElement.GetString());
    }

    [Fact]
    public void A_flags_pattern_is_read_the_same_way()
    {
        using var project = Project.WithSnabfile(
            @"tasks: {t: {flags: [{name: n, pattern: '^[\w-.]+$'}], cmd: echo ran}}"
        );
        project.Run("t", "--n", "my-app.v2").Is("ran", "");
        project.Run("t", "--n", "a/b").Fails(2);
    }
}
