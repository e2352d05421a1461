using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Snab.EndToEnd.Remote;

public sealed class RemoteTaskfileTests : IDisposable
{
    private const string Library = "{version: 3, tasks: {hi: echo v1}}";

    private readonly Project _project;
    private readonly Site _site;

    public RemoteTaskfileTests()
    {
        SnabBinary.RequireNative();
        _project = new Project().With("site/lib.yml", Library);
        _site = new Site(_project);
        _project.Environment["TASK_REMOTE_CACERT"] = _project.PathOf("cert.pem");
        Include($"{_site.Url}/lib.yml");
    }

    [Fact]
    public void A_file_runs_only_once_it_is_trusted_and_again_after_each_change()
    {
        _project.Run("lib:hi").Fails(104, "Taskfile.yml:3:", "is new here", "--yes");
        _project.Run("--yes", "lib:hi").Is("v1");
        _project.Run("lib:hi").Is("v1", "");
        _project.With("site/lib.yml", Library.Replace("v1", "v2")).Run("lib:hi").Fails(104, "has changed");
        _project.Run("--offline", "lib:hi").Is("v1", "");
        _project.Run("--trusted-hosts", "127.0.0.1", "lib:hi").Fails(104);
        _project.Run("--trusted-hosts", $"other,{_site.Host}", "lib:hi").Is("v2", "");
    }

    [Fact]
    public void A_terminal_gets_the_question()
    {
        using var terminal = new Terminal(_project, columns: 160);
        terminal.Enter("snab lib:hi; echo code $?").Shows("Trust it? [y/N]").Enter("").Shows("code 104");
        terminal.Enter("clear; snab lib:hi").EndsWith("Trust it? [y/N]").Enter("y").Shows("v1");
    }

    [Fact]
    public void A_pin_replaces_the_question_and_holds_for_a_copy_too()
    {
        var pin = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Library)));
        Include($"{_site.Url}/lib.yml", $", checksum: {pin}").Run("lib:hi").Is("v1", "");
        _project.With("site/lib.yml", Library + "\n").Run("--yes", "lib:hi").Fails(111, "the new checksum is");
        Include($"{_site.Url}/lib.yml", ", checksum: abc").Run("--offline", "lib:hi").Fails(111, pin);
    }

    [Fact]
    public void Settings_decide_between_the_copy_and_the_server()
    {
        _project.Run("--offline", "lib:hi").Fails(106);
        _project.With(".taskrc.yml", $"remote: {{cache-expiry: 1h, cache-dir: kept, trusted-hosts: ['{_site.Host}']}}");
        _project.Run("lib:hi").Is("v1", "");
        _project.With("site/lib.yml", Library.Replace("v1", "v2")).Run("lib:hi").Is("v1", "");
        Assert.Single(_site.Requests);
        _project.Run("--download", "lib:hi").Is("v2", "");
        _project.Run("--download", "--offline", "lib:hi").Fails(2);
        _project.With("site/lib.yml", Library).Run("--expiry", "0s", "lib:hi").Is("v1", "");
        _project.With("kept/remote/notes.yaml", "").Run("--clear-cache").Is("", "");
        _project.Shell("ls kept/remote; TASK_REMOTE_OFFLINE=1 snab lib:hi").Is("notes.yaml", exitCode: 106);
    }

    [Fact]
    public void A_failed_download_leaves_the_trusted_copy_whole()
    {
        _project.Run("--yes", "lib:hi").Is("v1");
        _site.Replacement = http => http.Response.WriteAsync(new string('#', 17 * 1024 * 1024));
        _project.Run("--yes", "lib:hi").Fails(103, "limit of 16 MiB");
        _site.Replacement = http =>
        {
            http.Response.StatusCode = 500;
            return Task.CompletedTask;
        };
        _project.Run("--yes", "lib:hi").Is("v1").Says("500", "the copy that you trusted is used");
        _project.Run("--download", "lib:hi").Fails(103, "500");
        _site.Replacement = http => http.Response.WriteAsync("<p>Closed: for now</p>");
        _project.Run("lib:hi").Fails(103, "web page").Lacks("checksum");
        _site.Replacement = http => http.Response.WriteAsync("Closed: for now");
        _project.Run("--yes", "lib:hi").Fails(107);
        _site.Replacement = http =>
        {
            http.Response.ContentLength = 1000;
            return http.Response.WriteAsync("version: 3");
        };
        _project.Run("--yes", "--download", "lib:hi").Fails(103);
        _site.Replacement = http => Task.Delay(Timeout.Infinite, http.RequestAborted);
        _project.Run("--timeout", "300ms", "--download", "lib:hi").Fails(108, "300ms");
        _project.Run("--timeout", "300ms", "lib:hi").Is("v1").Says("timed out");
        _site.Stop();
        _project.Run("lib:hi").Is("v1").Says("the copy that you trusted is used");
        _project.Shell("echo '# more' | tee -a .task/remote/*.yaml >/dev/null; snab --offline lib:hi").Fails(106);
    }

    [Theory]
    [InlineData("")]
    [InlineData("<html>version: 3</html>")]
    [InlineData("Taskfile.yml\ntasks/")]
    [InlineData("""[{"name": "Taskfile.yml", "version": 1}]""")]
    public void A_folders_listing_is_passed_over_and_gzip_is_undone(string listing)
    {
        _project.Shell("gzip < site/lib.yml > lib.gz").Is();
        _site.Replacement = http =>
        {
            if (http.Request.Path == "/ci/")
                return http.Response.WriteAsync(listing);
            http.Response.Headers.ContentEncoding = "gzip";
            return http.Response.SendFileAsync(_project.PathOf("lib.gz"));
        };
        Include($"{_site.Url}/ci/").Run("--yes", "lib:hi").Is("v1");
    }

    [Fact]
    public void A_gzip_stream_that_is_cut_short_is_no_file()
    {
        _project.Shell("gzip < site/lib.yml > lib.gz").Is();
        _site.Replacement = http =>
        {
            http.Response.Headers.ContentEncoding = "gzip";
            return http.Response.Body.WriteAsync(File.ReadAllBytes(_project.PathOf("lib.gz")).AsMemory(..^8)).AsTask();
        };
        _project.Run("--yes", "lib:hi").Fails(103, "cannot fetch");
    }

    [Fact]
    public void A_file_needs_no_ending()
    {
        _project.With("site/raw", "# ours\nversion: 3\ntasks: {hi: echo raw}");
        Include($"{_site.Url}/raw").Run("--yes", "lib:hi").Is("raw");
    }

    [Fact]
    public void Only_a_verified_and_encrypted_way_is_taken()
    {
        _project.Shell("TASK_REMOTE_CACERT= snab --yes lib:hi").Fails(103, "--cacert");
        _project.Run("--cacert", "key.pem", "--yes", "lib:hi").Fails(1, "no certificate");
        _site.Replacement = http =>
        {
            http.Response.Redirect($"{_site.PlainUrl}/lib.yml");
            return Task.CompletedTask;
        };
        _project.Run("--insecure", "--yes", "lib:hi").Fails(105, "redirects");
        _site.Replacement = null;
        Include($"{_site.PlainUrl}/lib.yml").Run("--yes", "lib:hi").Fails(105, "--insecure");
        _project.Run("--insecure", "--yes", "lib:hi").Is("v1");
    }

    [Fact]
    public void A_client_certificate_is_shown_to_a_server_that_wants_one()
    {
        using var strict = new Site(_project, wantsClientCertificate: true);
        Include($"{strict.Url}/lib.yml").Run("--yes", "lib:hi").Fails(103);
        _project.Run("--yes", "--cert", "cert.pem", "--cert-key", "key.pem", "lib:hi").Is("v1");
        _project.Run("--offline", "--cert", "cert.pem", "lib:hi").Fails(2, "--cert-key");
        _project.With(".taskrc.yml", "remote: {cert: cert.pem, cert-key: key.pem}");
        _project.Shell("cd site; snab --download lib:hi").Is("v1", "");
    }

    [Fact]
    public void Credentials_reach_their_server_and_nothing_else()
    {
        _project
            .With("site/lib.yml", "{version: 3, includes: {in: ./in.yml}, tasks: {hi: 'echo {{.TASKFILE}}'}}")
            .With("site/in.yml", Library);
        Include($"https://ann:hunter2@{_site.Host}/lib.yml?token=sesame");
        _project.Run("lib:hi").Fails(104).Lacks("hunter2", "sesame");
        _project
            .Run("-v", "--yes", "lib:hi", "lib:in:hi")
            .Is()
            .Prints($"{_site.Url}/lib.yml?token=xxxxx")
            .Lacks("hunter2", "sesame");
        Assert.Contains("/lib.yml?token=sesame Basic YW5uOmh1bnRlcjI=", _site.Requests);
        Assert.Contains("/in.yml Basic YW5uOmh1bnRlcjI=", _site.Requests);
        _project
            .Shell("grep -r -e hunter2 -e sesame .task ~; find .task ~ | grep -e hunter2 -e sesame")
            .Is("", exitCode: 1);

        _site.Replacement = http =>
        {
            http.Response.Redirect($"{_site.Url}/moved.yml");
            http.Response.StatusCode = http.Request.IsHttps ? 401 : 302;
            return Task.CompletedTask;
        };
        Include($"{_site.PlainUrl.Replace("//", "//ann:hunter2@")}/lib.yml")
            .Run("--insecure", "lib:hi")
            .Fails(103, "401")
            .Lacks("hunter2");
        Assert.Equal("/moved.yml", _site.Requests.Last());
        Include("https://ann:hunter/2@127.0.0.1/lib.yml").Run("lib:hi").Fails(1, "%2F").Lacks("hunter");
        Include($"https://ann:hunter2@{_site.Host}/lib.yml?ref=a&t=sesame", ", dir: '{{nope}}'");
        _site.Replacement = null;
        _project.Run("--yes", "lib:hi").Fails(1, "?ref=a&t=******").Lacks("hunter2", "sesame");
    }

    [Fact]
    public void A_root_file_may_be_a_remote_folder_and_has_no_local_paths()
    {
        _project
            .With(
                "site/a/Taskfile.yaml",
                "{version: 3, includes: {up: ../lib.yml}, tasks: {t: {dir: d, cmd: 'argv {{.ROOT_TASKFILE}} \"{{.ROOT_DIR}}{{.TASKFILE_DIR}}\" {{.TASK_DIR}}'}}}"
            )
            .Run("-s", "--yes", "-t", $"{_site.Url}/a", "t", "up:hi")
            .Is($"<{_site.Url}/a/Taskfile.yaml><><{_project.PathOf("d")}>\nv1");
        _project.Run("-s", "--offline", "-t", $"{_site.Url}/a", "up:hi").Is("v1", "");
        _project.Run("-t", $"{_site.Url}/b").Fails(100);
    }

    [Fact]
    public void Optional_files_and_cycles_behave_as_local_ones_do()
    {
        Include($"{_site.Url}/absent.yml", ", optional: true").Run("own").Is("own", "");
        _project.With("site/lib.yml", "{version: 3, includes: {again: ./lib.yml}}");
        Include($"{_site.Url}/lib.yml").Run("--yes", "own").Fails(110);
    }

    [Fact]
    public void Completion_takes_the_copy_and_never_the_network()
    {
        _project.Run("__complete", "fish", "o").Prints("own");
        _project.Run("completion", "bash").Is(stderr: "");
        Assert.Empty(_site.Requests);
        _project.Run("--yes", "lib:hi").Is("v1");
        _project.Run("__complete", "fish", "--download", "lib").Is("lib:hi", "");
        Assert.Single(_site.Requests);
    }

    public void Dispose()
    {
        _site.Dispose();
        _project.Dispose();
    }

    private Project Include(string address, string keys = "") =>
        _project.With(
            "Taskfile.yml",
            $"version: 3\nsilent: true\nincludes: {{lib: {{taskfile: '{address}'{keys}}}}}\ntasks: {{own: echo own}}"
        );
}
