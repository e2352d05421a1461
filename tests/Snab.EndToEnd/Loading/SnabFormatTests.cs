namespace Snab.EndToEnd.Loading;

public class SnabFormatTests
{
    [Theory]
    [InlineData("schema_version: 0.1", "")]
    [InlineData("schema_version: 0.2", "/sub")]
    [InlineData("", "/sub")]
    [InlineData("schema_version: 1", "/sub")]
    public void The_version_decides_the_default_folder_and_dir_starts_from_the_file(string version, string folder)
    {
        using var project = new Project()
            .With(".snab.yml", $"{version}\ntasks:\n  t: pwd\n  u: {{dir: other, cmds: [pwd]}}\n")
            .With("sub/x", "");
        project.Shell("cd sub; snab t; snab u").Is($"{project.Root}{folder}\n{project.Root}/other");
    }

    [Fact]
    public void Undeclared_words_go_whole_to_every_cmd()
    {
        using var project = new Project().With(".snab.yml", "tasks: {t: {cmds: [argv one, 'argv two # note']}}");
        project.Run("t", "a b", "", "*", "--", "--x").Is("<one><a b><><*><--x>\n<two><a b><><*><--x>");
    }

    [Fact]
    public void An_untouched_default_is_code_and_a_callers_value_is_text()
    {
        using var project = new Project().With(
            ".snab.yml",
            "tasks: {t: {flags: [{name: my-opts, value: -a -b}, {name: none}], cmds: ['argv {{ .My-Opts }} {{ .none }}']}}"
        );
        project.Run("t").Is("<-a><-b>");
        project.Run("t", "--my-opts", "-a -b", "--none=").Is("<-a -b><>");
    }

    [Fact]
    public void Parents_nest_to_any_depth_in_any_order()
    {
        using var project = new Project().With(
            ".snab.yml",
            "tasks:\n  c: {parent: b, cmds: [echo deep]}\n  b: {parent: a}\n  a:\n"
        );
        project.Run("a", "b", "c").Is("deep");
        project.Run("a", "b").Is().Prints("snab a b <command>");
    }

    [Fact]
    public void An_unknown_key_only_warns_and_does_so_every_time()
    {
        using var project = new Project().With(".snab.yml", "tasks: {t: {colour: red, cmds: [echo ran]}}");
        project.Run("t").Is("ran").Says("warning: unknown key 'colour'");
        project.Run("t").Is("ran").Says("warning: unknown key 'colour'");
    }

    [Fact]
    public void Scalars_keep_their_spelling_and_merge_keys_work()
    {
        using var project = Project.WithSnabfile(
            """
            x-base: &base {flags: [{name: a, value: 1.10}, {name: b, value: no}], cmds: [echo base]}
            vars: {c: 007, d: 0x1F}
            tasks:
              t: {cmds: ['argv {{ a }} {{ b }} {{ c }} {{ d }}'], <<: *base}
            """
        );
        project.Run("t").Is("<1.10><no><007><0x1F>");
    }
}
