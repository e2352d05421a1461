namespace Snab.EndToEnd.Loading;

public class ImportTests
{
    private const string Makefile =
        "X := $(shell touch touched)\nall: ## Build it\n\t@echo made $(V)\n## Check it\n.PHONY: test\ntest:\n\t@exit 3\n%.o: %.c\n";
    private const string Package = """{"scripts": {"test": "argv js", "lint:css": "argv css"}}""";

    [Fact]
    public void Listing_names_the_source_and_runs_nothing()
    {
        using var project = new Project().With("Makefile", Makefile).With("package.json", Package);
        project
            .Run("--list")
            .Is(
                "all        Build it (Makefile)\ntest       Check it (Makefile)\nnpm:test   argv js (package.json)\nlint:css   argv css (package.json)"
            );
        project.Run("__complete", "fish", "li").Is("lint:css\targv css (package.json)");
        Assert.False(project.Has("touched"));
    }

    [Fact]
    public void A_target_runs_through_make_in_its_folder_with_the_callers_words()
    {
        Programs.Require("make");
        using var project = new Project().With("Makefile", Makefile).With("sub/x", "");
        project.Shell("cd sub; snab all 'V=a b'").Is("made a b");
        project.Run("test").Fails(2, "Error 3");
    }

    [Theory]
    [InlineData("package-lock.json", "npm", "<run><test><--><a b><--x>")]
    [InlineData("pnpm-lock.yaml", "pnpm", "<run><test><a b><--x>")]
    [InlineData("yarn.lock", "yarn", "<run><test><a b><--x>")]
    [InlineData("bun.lock", "bun", "<run><test><a b><--x>")]
    public void A_script_runs_through_the_manager_that_the_lock_file_names(
        string lockFile,
        string manager,
        string words
    )
    {
        using var project = new Project()
            .With("app/package.json", Package)
            .With(lockFile, "")
            .With($"fake/{manager}", "#!/bin/sh\nexec argv \"$@\"\n");
        project.Shell("PATH=$PWD/fake:$PATH; cd app; snab test -- 'a b' --x").Is(words);
    }

    [Fact]
    public void Beside_a_task_file_only_what_is_imported_is_offered()
    {
        Programs.Require("make");
        using var project = Project
            .WithSnabfile("import: [Makefile]\ntasks: {all: {deps: ['make:all'], cmds: [echo mine]}}")
            .With("Makefile", Makefile)
            .With("package.json", Package);
        project.Run("all").Is("made\nmine");
        project.Run("lint:css").Fails(2, "unknown command");
    }

    [Fact]
    public void A_target_with_an_escaped_space_runs_by_its_name()
    {
        Programs.Require("make");
        using var project = new Project().With("Makefile", ".RECIPEPREFIX = >\nmy\\ app:\n> @echo $@ 80:80\n");
        project.Run("--list").Is().Prints("my app").Lacks("echo", "80");
        project.Run("my app").Is("my app 80:80");
    }

    [Fact]
    public void Other_tools_files_may_hold_any_code_page()
    {
        Programs.Require("make");
        using var project = Project.WithSnabfile(
            "import: [Makefile, package.json]\ndotenv: .env\ntasks: {show: 'echo $GOOD; printf %s $RAW | od -An -tx1 | xargs'}"
        );
        project
            .Shell(
                """
                log=$'\xcb\xee\xe3\xe8'
                printf '%s\n' "# $log" "café: ## $log" $'\t@echo $@' $'b: ## d\xe9j\xe0' > Makefile
                printf '%s\n' "# $log" GOOD=é RAW=$log > .env
                echo "{\"author\": \"$log\", \"scripts\": {\"c\": \"x\"}}" > package.json
                snab café && snab show && snab --list && snab --list --json > /dev/null && snab docs generate
                """
            )
            .Is()
            .Prints("café\né\ncb ee e3 e8\n", "déjà (Makefile)", "x (package.json)");
    }

    [Fact]
    public void A_broken_package_file_is_located()
    {
        using var project = new Project().With("package.json", "{\n  \"scripts\": {,}\n}");
        project.Run().Fails(78, "package.json:2:15");
    }
}
