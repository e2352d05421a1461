namespace Snab.EndToEnd.Quoting;

/// <summary>A value arrives or the cmd stops: it is never dropped, and a refusal has a mend that works.</summary>
public class LostValueTests
{
    public LostValueTests() => SnabBinary.RunSliceIfOrdinary();

    private static Project WithCmd(string cmd, string keys = "") =>
        Project.WithSnabfile(
            $$"""
            tasks:
              t:
                flags: [{name: v}, {name: on, type: bool}, {name: token, secret: true}]
                args: [{name: key, secret: true, required: false}]
                {{keys}}
                cmds:
                  - |
                    {{cmd.Replace("\n", "\n        ")}}
            """
        );

    [Theory]
    [InlineData("#!/bin/bash\n[ -n \"$IN\" ] || exec env -i IN=1 \"$0\"\necho \"{{ v }}/cache\"", "")]
    [InlineData("#!/usr/bin/env -S -i bash\necho \"$(echo {{ v }})/cache\"", "")]
    [InlineData("echo \"$(echo {{ v }})/cache\"", "shell: env -i sh")]
    [InlineData("unset ${!SNAB_*}; echo {{ v }}/cache", "")]
    [InlineData("echo {{ token | raw }}/cache", "shell: env -i bash")]
    public void A_script_that_has_lost_its_environment_stops(string cmd, string keys)
    {
        using var project = WithCmd(cmd, keys);
        var outcome = project.Run("t", "--v", "app", "--token", "hunter22").Says("SNAB_").Lacks("/cache");
        Assert.NotEqual(0, outcome.ExitCode);
    }

    [Fact]
    public void So_does_one_for_pwsh()
    {
        Programs.Require("pwsh");
        using var project = WithCmd("\"{{ v }}/cache\"", "shell: env --unset=SNAB_TEXT_1 pwsh");
        project.Run("t", "--v", "app").Fails(1, "has lost");
    }

    [Theory]
    [InlineData("")]
    [InlineData("hunter22")]
    public void A_cmd_can_start_itself_again_with_other_words(string secret)
    {
        using var project = WithCmd(
            "#!/bin/bash\n[ \"$1\" = in ] || exec \"$0\" in\nargv {{ v }} \"$@\" $LINENO ${BASH:+bash}"
        );
        project.Shell($"snab t --v 'a b' {secret}").Is("<a b><in><3><bash>");
    }

    [Theory]
    [InlineData("#!{{ v }}\necho ran", "#! line")]
    [InlineData("#!/bin/bash {{ v }}\necho ran", "#! line")]
    [InlineData("TOKEN_{{ v }}={{ token }} env", "variable's name")]
    [InlineData("A=1 {{ v }}+={{ token }}", "variable's name")]
    [InlineData("echo \"$TOKEN_{{ v }}\"", "variable's name")]
    [InlineData("[[ a {{ v }} b ]]", "syntax")]
    [InlineData("exec {{ v }}>log", "syntax")]
    public void A_value_that_would_complete_the_syntax_is_refused(string cmd, string reason)
    {
        using var project = WithCmd(cmd);
        project.Run("t", "--v", "DEV", "--token", "hunter22").Fails(78, reason).Lacks("hunter22");
    }

    [Theory]
    [InlineData("env TOKEN_{{ v }}=x printenv TOKEN_DEV")]
    [InlineData("export TOKEN_{{ v }}=x; echo $(printenv TOKEN_{{ v }})")]
    [InlineData("#!{{ '/bin/echo' | raw }} x\nexit 1")]
    public void The_mends_for_those_work(string cmd)
    {
        using var project = WithCmd(cmd);
        Assert.StartsWith("x", project.Run("t", "--v", "DEV").Is().Stdout, StringComparison.Ordinal);
    }

    [Fact]
    public void The_hint_for_a_bool_in_arithmetic_keeps_it_true()
    {
        using var refused = WithCmd("(( {{ on }} ))");
        refused.Run("t", "--on").Fails(78, "{{ if NAME }}1{{ else }}0{{ end }}").Lacks("raw");
        using var mended = WithCmd("echo $(( {{ if on }}1{{ else }}0{{ end }} ))");
        mended.Shell("snab t --on; snab t").Is("1\n0");
    }

    [Fact]
    public void A_refusal_after_source_names_the_cause_and_env()
    {
        using var refused = WithCmd(". /dev/null; P={{ token }} printenv P");
        refused.Run("t", "--token", "k9[Tq$2m").Fails(78, "'source'", "env: {");
        using var mended = WithCmd(". /dev/null; argv \"$P\"", "env: {P: '{{ token }}'}");
        mended.Run("t", "--token", "k9[Tq$2m").Is("<k9[Tq$2m>");
    }

    [Theory]
    [InlineData("IFS=$'\\n\\t'", "a-1.b", true)]
    [InlineData("IFS=. read -r x <<< 1", "a.b", true)]
    [InlineData("IFS=,", "a.b", true)]
    [InlineData("old=$IFS; IFS=$old", "ab", true)]
    [InlineData("IFS=,", "a,b", false)]
    [InlineData("s=,; IFS=$s", "a,b", false)]
    [InlineData("IFS=$'\\x2c'", "a,b", false)]
    [InlineData("declare IFS=b", "abc", false)]
    public void An_IFS_gets_a_value_refused_only_where_it_could_split_it(string setting, string value, bool arrives)
    {
        using var project = WithCmd($"{setting}; f=x; argv ${{f/x/{{{{ v }}}}}}");
        project.Run("t", "--v", value).Is(arrives ? $"<{value}>" : "", exitCode: arrives ? 0 : 78);
    }

    [Theory]
    [InlineData("{{ api-url }}")]
    [InlineData("{{ api_url }}")]
    public void The_hint_for_a_name_with_a_dash_works(string written)
    {
        using var refused = WithCmd($"echo {written}", "vars: {api-url: here}");
        refused.Run("t").Fails(78, "write {{ .api_url }}");
        using var mended = WithCmd("echo {{ .api_url }}", "vars: {api-url: here}");
        mended.Run("t").Is("here");
    }

    [Theory]
    [InlineData(@"#!/bin/sh\r\necho hi\r\n", "CRLF")]
    [InlineData(@"\357\273\277echo hi\n", "byte-order mark")]
    public void A_script_saved_on_Windows_has_its_cause_named(string bytes, string cause)
    {
        using var project = Project.WithSnabfile("tasks: {t: {script: job.sh}}");
        project.Shell($"printf '{bytes}' > job.sh; snab t").Fails(78, "job.sh", cause);
        project.Run("validate").Is().Says("warning", cause);
    }
}
