using System.Text;
using Microsoft.AspNetCore.Http;

namespace Snab.EndToEnd.Remote;

public sealed class GitIncludeTests : IDisposable
{
    private readonly Project _project = new();
    private readonly string _firstCommit;

    public GitIncludeTests()
    {
        Programs.Require("git");
        _firstCommit = _project
            .With("repo/Taskfile.yml", "{version: 3, includes: {up: ./ci/../shared.yml}, tasks: {hi: echo top}}")
            .With("repo/ci/Taskfile.yml", "{version: 3, includes: {up: ../shared.yml}, tasks: {hi: echo ci}}")
            .With("repo/shared.yml", "{version: 3, tasks: {hi: echo v1}}")
            .With("../home/.gitconfig", "[user]\nname = Test\nemail = test@example.invalid")
            .Shell(
                """
                set -e; cd repo; ln -s ci/../Taskfile.yml link.yml; ln -s ci latest; ln -s loop loop; cp -R ci "c i"
                git init -q -b main; git add .
                git update-index --add --cacheinfo 160000,$(printf %040d 1),inner; git commit -qm 1; git tag -am 1 v1; git rev-parse HEAD
                sed -i.bak s/v1/v2/ shared.yml; git add shared.yml; git commit -qm 2
                git clone -q --bare . ../site/lib.git; git -C ../site/lib.git update-server-info
                """
            )
            .Is()
            .Stdout.Trim();
        // A stand-in for ssh, which runs git's side of the server here.
        _project.With(
            "../bin/ssh",
            $"#!/bin/sh\nfor last; do :; done; cd {_project.PathOf("site")} && exec sh -c \"$last\""
        );
    }

    [Theory]
    [InlineData("git@server:lib.git", "top\nv2")]
    [InlineData("git@server:lib.git//ci/Taskfile.yml?ref=main", "ci\nv2")]
    [InlineData("me@server:lib.git//./ci/../link.yml", "top\nv2")]
    [InlineData("git@server:lib.git//latest/Taskfile.yml", "ci\nv2")]
    [InlineData("git@server:lib.git//c%20i", "ci\nv2")]
    [InlineData("git@server:lib.git//.", "top\nv2")]
    [InlineData("git@server:lib.git//ci?ref=v1", "ci\nv1")]
    [InlineData("git@server/SITE/lib.git?ref=COMMIT", "top\nv1")]
    [InlineData("ssh://git@server:22/SITE/lib.git?ref=SHORT", "top\nv1")]
    public void A_file_and_its_neighbours_come_from_the_same_commit(string address, string stdout)
    {
        address = address
            .Replace("/SITE", _project.PathOf("site"))
            .Replace("COMMIT", _firstCommit)
            .Replace("SHORT", _firstCommit[..8]);
        // As in a git hook, which points git at the caller's repository.
        Include(address)
            .Shell("mkdir t; GIT_DIR=$PWD/none TMPDIR=$PWD/t snab --yes lib:hi lib:up:hi; ls t")
            .Is(stdout);
        Assert.False(_project.Has("none"));
    }

    [Fact]
    public void A_repository_is_fetched_over_HTTPS_and_its_copy_outlasts_the_server()
    {
        using var site = new Site(_project);
        Include($"https://ann:hunter2@{site.Host}/lib.git//ci?ref=v1");
        _project.Run("--yes", "lib:hi").Fails(103, "certificate").Lacks("hunter2");
        _project.Run("--yes", "--cacert", "cert.pem", "lib:up:hi").Is("v1").Lacks("hunter2");
        site.Stop();
        _project.Run("lib:up:hi").Is("v1").Says("the copy that you trusted").Lacks("hunter2");
    }

    [Fact]
    public void A_repository_may_have_either_kind_of_hash()
    {
        _project
            .Shell(
                """
                set -e; cd repo; rm -rf .git; git init -q --object-format=sha256; git add .; git commit -qm 1
                git clone -q --bare . ../site/new.git; git -C ../site/new.git update-server-info
                """
            )
            .Is();
        Include("git@server:new.git").Run("--yes", "lib:hi").Is("top");
        Include("git@server:lib.git").Shell("GIT_DEFAULT_HASH=sha256 snab --yes lib:hi").Is("top");
        using var site = new Site(_project);
        Include($"{site.Url}/new.git").Run("--yes", "--cacert", "cert.pem", "lib:hi").Is("top");
    }

    [Theory]
    [InlineData("ann:hunter%32", "ann:hunter2", false)]
    [InlineData("hunter2", "hunter2:", false)]
    [InlineData("ann", "ann:known", true)]
    public void Credentials_are_in_no_command_line_and_reach_no_helper(string given, string wanted, bool asksHelper)
    {
        using var site = new Site(_project);
        site.Replacement = http =>
        {
            var path = _project.PathOf("site" + http.Request.Path.Value);
            var isKnown =
                http.Request.Headers.Authorization == $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(wanted))}";
            http.Response.Headers.WWWAuthenticate = "Basic realm=\"git\"";
            http.Response.StatusCode = File.Exists(path) ? 200 : 404;
            if (!isKnown)
                http.Response.StatusCode = 401;
            return http.Response.StatusCode == 200 ? http.Response.SendFileAsync(path) : Task.CompletedTask;
        };
        // git would mask the credentials in its ordinary trace.
        _project.Environment["GIT_TRACE2_EVENT"] = _project.PathOf("started");
        _project.Environment["GIT_TRACE2_REDACT"] = "0";
        _project.Shell("git config --global credential.helper '!f() { cat >> ~/asked; echo password=known; }; f'").Is();
        Include($"https://{given}@{site.Host}/lib.git").Run("--yes", "--cacert", "cert.pem", "lib:hi").Is("top");
        Assert.Contains("remote-https", _project.Read("started"), StringComparison.Ordinal);
        Assert.DoesNotContain("hunter", _project.Read("started"), StringComparison.Ordinal);
        Assert.Equal(asksHelper, _project.Has("../home/asked"));
    }

    [Fact]
    public void Git_follows_no_redirect_to_plain_HTTP()
    {
        using var site = new Site(_project);
        site.Replacement = http =>
        {
            http.Response.Redirect($"{site.PlainUrl}/plain{http.Request.Path}{http.Request.QueryString}");
            return Task.CompletedTask;
        };
        Include($"{site.Url}/lib.git").Run("--yes", "--insecure", "lib:hi").Fails(103);
        Assert.StartsWith("/lib.git/", Assert.Single(site.Requests), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("git@server:lib.git//absent.yml", 100, "no task file")]
    [InlineData("git@server:lib.git//loop", 100, "no task file")]
    [InlineData("git@server:lib.git//inner/Taskfile.yml", 103, "'inner' is a submodule")]
    [InlineData("git@server:lib.git?ref=abc1234", 103, "no branch, tag or commit 'abc1234'")]
    [InlineData("git@server:lib.git?ref=absent", 103, "absent")]
    [InlineData("git@server:lib.git?ref=--upload-pack=x", 103, "is not a branch")]
    [InlineData("git@-oProxyCommand=x:lib.git", 1, "not the address")]
    [InlineData("git://127.0.0.1:1/lib.git", 105, "--insecure")]
    public void A_wrong_address_is_refused(string address, int exitCode, string message) =>
        Include(address).Run("--yes", "lib:hi").Fails(exitCode, message);

    [Fact]
    public void A_git_that_hangs_is_ended()
    {
        Include("git@server:lib.git").With("../bin/ssh", "#!/bin/sh\nsleep 300");
        _project.Run("--timeout", "500ms", "lib:hi").Fails(108);
    }

    public void Dispose() => _project.Dispose();

    private Project Include(string address) =>
        _project.With("Taskfile.yml", $"{{version: 3, silent: true, includes: {{lib: '{address}'}}}}");
}
