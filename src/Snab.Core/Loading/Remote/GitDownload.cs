using Snab.Core.Http;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Loading.Remote;

/// <summary>Fetches files through the <c>git</c> program, so that the user's keys, helpers and settings apply.</summary>
internal sealed class GitDownload(RemoteSettings settings)
{
    private const int MaxLinks = 40;

    // In an address, `ps` would show the credentials, and the user's helpers would store them.
    private const string Helper =
        """!f() { [ "$1" != get ] || printf 'username=%s\npassword=%s\n' "$SNAB_GIT_USER" "$SNAB_GIT_PASSWORD"; }; f""";

    // A git hook starts snab with these, and they would point git at the hook's repository.
    private static readonly string[] RepositoryVariables =
    [
        "GIT_WORK_TREE",
        "GIT_INDEX_FILE",
        "GIT_COMMON_DIR",
        "GIT_OBJECT_DIRECTORY",
        "GIT_ALTERNATE_OBJECT_DIRECTORIES",
        "GIT_NAMESPACE",
    ];

    private static readonly string[] NetworkWords =
    [
        "Could not resolve",
        "Failed to connect",
        "Couldn't connect",
        "Connection ",
        "Empty reply",
        "transfer closed",
        "early EOF",
        "RPC failed",
        "unable to connect",
        "unable to look up",
        "Network is unreachable",
        "No route to host",
        "returned error: 429",
        "returned error: 5",
    ];

    // The last is what a plain web server leads to.
    private static readonly string[] HashWords = ["mismatched algorithms", "object format", "bad revision"];

    /// <summary>The folder and the top tree of each repository, which the files of one load share.</summary>
    private readonly Dictionary<string, (string Folder, string Tree)> _fetched = [];
    private readonly Dictionary<string, string[]> _listings = [];
    private readonly List<string> _folders = [];

    /// <param name="names">Those to try where the address is a folder's.</param>
    public RemoteFile Fetch(RemoteAddress address, string[] names, CancellationToken timeout)
    {
        var key = $"{address.Repository}\0{address.Reference}";
        if (!_fetched.TryGetValue(key, out var repository))
            repository = _fetched[key] = FetchRepository(address, timeout);
        foreach (var name in names.Prepend(""))
        {
            if (Read(address.Inside(name), repository, timeout) is { } content)
                return new RemoteFile(address, name, content);
        }
        throw RemoteFailure.NotFound(address);
    }

    public void RemoveRepositories()
    {
        foreach (var folder in _folders)
        {
            // git's objects are read-only, and Windows deletes no such file.
            foreach (
                var file in ThisSystem.IsWindows ? Directory.GetFiles(folder, "*", SearchOption.AllDirectories) : []
            )
                File.SetAttributes(file, FileAttributes.Normal);
            Directory.Delete(folder, recursive: true);
        }
        _folders.Clear();
        _fetched.Clear();
        _listings.Clear();
    }

    /// <summary>Follows links within the repository, to folders too. Null for anything but a file.</summary>
    private byte[]? Read(RemoteAddress address, (string Folder, string Tree) repository, CancellationToken timeout)
    {
        byte[] Ask(params string[] words) => Require(Run(address, repository.Folder, timeout, words), address);

        List<string> trees = [repository.Tree];
        List<string> names = [.. address.Normalized()?.PathInRepository.Split('/') ?? []];
        for (var (at, links) = (0, 0); at < names.Count && trees.Count > 0 && links <= MaxLinks; at++)
        {
            if (names[at] == "..")
                trees.RemoveAt(trees.Count - 1);
            if (names[at] is "" or "." or "..")
                continue;
            if (!_listings.TryGetValue(trees[^1], out var listing))
                listing = _listings[trees[^1]] = OsText.Decode(Ask("ls-tree", "-z", trees[^1])).Split('\0');
            string? Find(string name) => Array.Find(listing, line => line.Split('\t', 2).ElementAtOrDefault(1) == name);
            var entry = Find(names[at]) ?? Find(Uri.UnescapeDataString(names[at]));
            switch (entry?.Split(' ', '\t'))
            {
                case [_, "tree", var id, ..]:
                    trees.Add(id);
                    break;
                case [_, "commit", ..]:
                    const string Hint = "use the address of the submodule's own repository";
                    throw RemoteFailure.CannotFetch(address, $"'{names[at]}' is a submodule", Hint);
                case ["120000", _, var id, ..] when OsText.Decode(Ask("cat-file", "blob", id)) is [not '/', ..] target:
                    names.InsertRange(at + 1, target.Split('/'));
                    links++;
                    break;
                case [not "120000", _, var id, ..] when at == names.Count - 1:
                    return Ask("cat-file", "blob", id);
                default:
                    return null;
            }
        }
        return null;
    }

    private (string Folder, string Tree) FetchRepository(
        RemoteAddress address,
        CancellationToken timeout,
        string hash = "sha1"
    )
    {
        var reference = address.Reference ?? "HEAD";
        if (reference is ['-' or '+', ..] || reference.AsSpan().ContainsAny(":* "))
            throw RemoteFailure.CannotFetch(address, $"'{reference}' is not a branch, tag or commit");
        var folder = TempFiles.CreateFolder();
        _folders.Add(folder);
        string[] init = ["init", "--quiet", "--bare", "--template=", $"--object-format={hash}"];
        Require(Run(address, folder, timeout, init), address);
        var result = RunFetch(address, folder, timeout, "--depth=1", reference);
        var fetched = "FETCH_HEAD";
        // A plain web server gives no shallow copy, and no server knows a commit by the start of its name.
        if (result.ExitCode != 0 && (result.Errors.Contains("shallow") || reference.All(char.IsAsciiHexDigit)))
        {
            string[] all = ["+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"];
            result = RunFetch(address, folder, timeout, address.Reference is null ? ["HEAD"] : all);
            fetched = address.Reference ?? fetched;
        }
        // Only a repository with the same kind of hash can fetch, and git has no way to take the server's.
        if (result.ExitCode != 0 && hash == "sha1" && Array.Exists(HashWords, result.Errors.Contains))
            return FetchRepository(address, timeout, "sha256");
        Require(result, address);
        var commit = Run(address, folder, timeout, "rev-parse", "--quiet", "--verify", $"{fetched}^{{tree}}");
        return commit.ExitCode == 0
            ? (folder, commit.Text.Trim())
            : throw RemoteFailure.CannotFetch(address, $"it has no branch, tag or commit '{reference}'", "check ?ref=");
    }

    private ProgramAnswer RunFetch(
        RemoteAddress address,
        string folder,
        CancellationToken timeout,
        params string[] words
    )
    {
        string[] fetch = ["fetch", "--quiet", "--no-tags", address.Repository, .. words];
        if (address.Login is not var (_, password))
            return Run(address, folder, timeout, fetch);
        var section = $"credential.{address.Scheme}://{address.Host}";
        string[] onlyOurs = ["-c", "credential.helper=", "-c", $"{section}.helper={Helper}"];
        var result = Run(address, folder, timeout, [.. onlyOurs, .. fetch]);
        // Then it was no token but a name, whose password the user's helpers may know.
        return password is null && result.Errors.Contains("Authentication failed")
            ? Run(address, folder, timeout, [$"--config-env={section}.username=SNAB_GIT_USER", .. fetch])
            : result;
    }

    private static byte[] Require(ProgramAnswer result, RemoteAddress address)
    {
        if (result.ExitCode == 0)
            return result.Bytes;
        var isUnreachable = Array.Exists(NetworkWords, words =>
            result.Errors.Contains(words, StringComparison.Ordinal)
        );
        var said = string.Join(
            "; ",
            result.Errors.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Take(2)
        );
        throw RemoteFailure.CannotFetch(
            address,
            $"git says: {Proxies.WithoutLogins(said)}",
            said.Contains(" 407")
                ? "the proxy wants another user and password in https_proxy"
                : $"check that 'git ls-remote {address.Repository}' works",
            isUnreachable
        );
    }

    private ProgramAnswer Run(RemoteAddress address, string folder, CancellationToken timeout, params string[] words)
    {
        var size = 0;
        var context = new ProcessContext(Folders.Current, EnvironmentFor(address, folder))
        {
            Cancellation = timeout,
            SignalsSeen = Signals.Count,
            Stdout = bytes =>
                size += size + bytes.Length > TextFile.MaxBytes ? throw RemoteFailure.TooLarge(address) : bytes.Length,
        };
        var git = ProgramSearch.Find("git", context)
            ?? throw RemoteFailure.CannotFetch(address, "the program git was not found", "install git 2.31 or later");
        // git follows a redirect only to a protocol that it allows.
        string[] noPlainHttp = address.IsEncrypted ? ["-c", "protocol.http.allow=never"] : [];
        Signals.Listen();
        var answer = ProgramAnswer.Of(git, [.. noPlainHttp, .. words], context);
        return Signals.Count > context.SignalsSeen ? throw Signals.Failure() : answer;
    }

    private Dictionary<string, string?> EnvironmentFor(RemoteAddress address, string folder)
    {
        var environment = RepositoryVariables.ToDictionary(name => name, string? (_) => null);
        environment["GIT_DIR"] = folder;
        environment["SNAB_GIT_USER"] = address.Login?.User;
        environment["SNAB_GIT_PASSWORD"] = address.Login?.Password;
        environment["GIT_TERMINAL_PROMPT"] = "0";
        environment["LC_ALL"] = "C";
        if (settings.Tls.IsInsecure)
            environment["GIT_SSL_NO_VERIFY"] = "1";
        if (settings.Tls.AuthorityFile is { } authority)
            environment["GIT_SSL_CAINFO"] = authority;
        if (settings.Tls.ClientFiles is var (certificate, key))
            (environment["GIT_SSL_CERT"], environment["GIT_SSL_KEY"]) = (certificate, key);
        return environment;
    }
}
