namespace Snab.EndToEnd.Shipping;

public class InstallTests
{
    private const string File =
        "version: '2'\ntasks: {t: {passthrough: true, cmds: ['argv \"$@\" \"${SNABFILE-unset}\"']}, pid: 'echo $PPID', u: {flags: [{name: x}], cmds: [':']}}";

    [Fact]
    public void The_launcher_works_from_anywhere_whatever_the_paths_hold()
    {
        using var project = Project.WithSnabfile(File);
        project
            .Shell(
                "odd=$'it\\'s \"$(touch pwned)\" \\\\ é\\n%s'; mkdir \"$odd\"; mv .snab.yml \"$odd\"; cd \"$odd\"; snab install --bin-dir \"$PWD/b in\"; boa=\"$PWD/b in/boa\"; cd ~; \"$boa\" t 'a b' '' '*' --help"
            )
            .Is("<a b><><*><--help><unset>")
            .Says("not on your PATH");
        project.Shell("find .. -name pwned").Is("");
    }

    [Fact]
    public void The_launcher_execs_and_the_program_speaks_under_its_own_name()
    {
        using var project = Installed();
        project.Shell("boa pid > pid & wait; test $(cat pid) = $! && boa --version").Is("boa 2");
        project
            .Shell("boa --help; boa u --help; boa help completion; boa completion bash; boa u --y 2>&1")
            .Prints("boa u [flags]", "boa: error")
            .Lacks("snab");
    }

    [Fact]
    public void Uninstall_removes_exactly_what_install_wrote()
    {
        using var project = Project.WithSnabfile(File).With("../home/.config/fish/completions/boa.fish", "mine");
        project
            .Shell(
                "snab install --bin-dir ~/b; snab install --bin-dir ~/b; files() { cd ~; find b .local .config -type f | LC_ALL=C sort; }; files; b/boa uninstall --bin-dir b; echo; files"
            )
            .Is(
                ".config/fish/completions/boa.fish\n.local/share/bash-completion/completions/boa\n.local/share/man/man1/boa.1\n.local/share/zsh/site-functions/_boa\nb/boa\n\n.config/fish/completions/boa.fish"
            );
        Assert.Equal("mine", project.Read("../home/.config/fish/completions/boa.fish"));
    }

    [Theory]
    [InlineData("echo mine > b/boa")]
    [InlineData("ln -s nowhere b/boa")]
    public void A_foreign_file_is_replaced_only_by_force_and_never_removed(string make)
    {
        using var project = Project.WithSnabfile(File);
        project.Shell($"mkdir b; {make}; snab install --bin-dir b").Fails(1, "--force");
        project.Run("uninstall", "--bin-dir", "b").Fails(1, "did not write");
        project.Shell("snab install --bin-dir b --force && b/boa t").Is("<unset>");
    }

    [Theory]
    [InlineData("../evil")]
    [InlineData("a b")]
    [InlineData("-x")]
    [InlineData("snab")]
    public void A_name_that_is_no_plain_command_is_refused(string name)
    {
        using var project = new Project().With(".snab.yml", $"name: '{name}'");
        project.Run("install", "--bin-dir", "b").Fails(78, ".snab.yml:1:7");
        Assert.False(project.Has("b"));
    }

    [Fact]
    public void The_launcher_says_what_to_do_when_the_file_or_snab_has_gone()
    {
        using var project = Installed();
        project.Shell("sed -i.bak '/ -x /d' ../bin/boa; boa t").Is("<unset>");
        project.Shell("PATH=/nowhere ../bin/boa t").Fails(127, "Install snab again");
        project.Shell("rm .snab.yml; boa t").Fails(66, ".snab.yml is gone", "snab install");
    }

    [Fact]
    public void A_launcher_from_the_first_release_still_works_and_is_recognised()
    {
        using var project = Project
            .WithSnabfile(File)
            .With(
                "b/boa",
                "#!/bin/sh\n# Written by 'snab install'.\nexec snab --bundle boa \"$PWD/.snab.yml\" \"$@\"\n"
            );
        project
            .Shell("b/boa t x && b/boa __complete fish p && snab uninstall --bin-dir b && ls b")
            .Is("<x><unset>\npid");
    }

    [Fact]
    public void Taking_the_name_of_another_project_is_told()
    {
        using var project = Installed().With("other/.snab.yml", "{name: boa, tasks: {}}");
        project.Run("install", "--bin-dir", "../bin").Is().Lacks("another file");
        project.Shell("cd other; snab install --bin-dir ../../bin").Is().Says("ran another file until now");
    }

    private static Project Installed()
    {
        var project = Project.WithSnabfile(File);
        project.Run("install", "--bin-dir", "../bin").Is("");
        return project;
    }

    [Fact]
    public void Uninstall_leaves_another_projects_launcher_but_not_that_of_a_moved_file()
    {
        using var project = new Project().With("it's one/.snab.yml", "schema_version: '1'\nname: ops\ntasks: {}");
        project.Shell("cp -r it* two; snab --snabfile it* install --bin-dir bin").Is();
        project.Shell("snab --snabfile two uninstall --bin-dir bin").Fails(1, "another project's file", "--force");
        project.Shell("rm -r it*; snab --snabfile two uninstall --bin-dir bin").Is();
        Assert.False(project.Has("bin/ops"));
    }

    [Theory]
    [InlineData("/bin/bash", "~/.bashrc", "fpath")]
    [InlineData("/bin/zsh", "fpath+=(", "~/.bashrc")]
    public void Install_says_what_the_users_shell_needs_for_Tab(string shell, string advice, string othersAdvice)
    {
        using var project = Project.WithSnabfile("tasks: {}");
        project.Environment["SHELL"] = shell;
        project.Run("install", "--bin-dir", "bin").Is().Says(advice).Lacks(othersAdvice);
    }
}
