namespace Snab.EndToEnd.Workspaces;

/// <summary>Three members, of which <c>web</c> depends on <c>core</c>.</summary>
internal static class Workspace
{
    public const string Commit = "git add -A && git -c user.name=a -c user.email=a@example.com commit -qm step";
    public const string Init = $"git init -q -b main . && {Commit}";

    public static Project With(string root = "") =>
        Project
            .WithSnabfile($"workspace: ['packages/*']\nenv: {{TEAM: blue}}\n{root}")
            .With(".gitignore", "out\n")
            .WithMember(
                "core",
                """
                build: {sources: [src], generates: [out], cmds: ['cat src/* > out; echo core built']},
                test: {deps: [build], sources: [spec], cmds: [echo core tested]},
                where: 'basename $PWD; echo $TEAM'
                """
            )
            .WithMember(
                "web",
                """
                build: {deps: [':core:build'], sources: [src], generates: [out], cmds: ['cat src/* ../core/out > out; echo web built']},
                test: {deps: [build], sources: [spec], cmds: [echo web tested]}
                """
            )
            .WithMember("notes", "test: echo notes tested")
            .With("packages/core/src/a", "a")
            .With("packages/core/src/b", "b")
            .With("packages/core/spec", "")
            .With("packages/web/src/a", "w")
            .With("packages/web/spec", "")
            .With("packages/assets/logo", "");

    public static Project WithMember(this Project project, string name, string tasks, string top = "") =>
        project.With($"packages/{name}/.snab.yml", $"{{schema_version: '1', {top} tasks: {{{tasks}}}}}\n");
}
