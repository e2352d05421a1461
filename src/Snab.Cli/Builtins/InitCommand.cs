using Snab.Cli.Runs;
using Snab.Core.Loading;

namespace Snab.Cli.Builtins;

internal static class InitCommand
{
    private const string SchemaPath = ".snab/snab.schema.json";

    private const string Snabfile = """
        # yaml-language-server: $schema=SCHEMA
        schema_version: '1'
        name: 'NAME' # `snab install` installs it under this name
        version: 0.1.0
        description: My command-line program
        dir: . # tasks run in this folder; without this line, in the caller's

        tasks:
          hello: # try: snab hello Ann --times 2
            description: Greet someone
            args:
              - {name: who, usage: Who to greet, value: world}
            flags:
              - {name: times, shorthand: n, usage: How often, type: int, min: 1, value: 1}
            cmds:
              # Whatever a caller types reaches the shell as text, never as code.
              - for _ in $(seq {{ times }}); do echo "Hello, {{ who }}!"; done

        """;

    private static readonly Switch Force = new("force", "Write it even beside a Taskfile, which it then hides");

    public static readonly BuiltinCommand Command = new("init", "Write a small .snab.yml to start from", Run)
    {
        Flags = [Force],
        NeedsOriginWhenInstalled = true,
    };

    /// <summary>The folder's task file, if it has that format.</summary>
    public static string? FileIn(string folder, FileFormat format) =>
        FileLocator.In(folder, format) is { } path && FileLocator.FormatByName(path) == format ? path : null;

    private static void Run(CommandContext context)
    {
        var folder = Folders.Current;
        if (FileIn(folder, FileFormat.Snabfile) is { } present)
            throw Exists(present, 1);
        var isForced = context.Get(Force) || context.Get(RunFlags.Force);
        if (FileLocator.In(folder, FileFormat.Snabfile) is { } taskfile && !isForced)
            throw new Refusal(
                $"a {FileLocator.SnabfileName} here would hide {Path.GetFileName(taskfile)}",
                "every Snabfile key works in that file too; or give --force"
            );
        var letters = Path.GetFileName(folder)
            .Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-');
        var name = string.Concat(letters).Trim('-');
        Create(
            Path.Join(folder, FileLocator.SnabfileName),
            Snabfile.Replace("SCHEMA", SchemaPath).Replace("NAME", ProgramName.IsValid(name) ? name : "app")
        );
        // The schema is kept beside the file, so that editors need no network and match this version.
        if (!Path.Exists(Path.Join(folder, SchemaPath)))
        {
            Directory.CreateDirectory(Path.Join(folder, ".snab"));
            AtomicFile.Write(Path.Join(folder, SchemaPath), SchemaCommand.Bytes(), overwrite: false);
        }
        IgnoreState(Path.Join(folder, ".snab", ".gitignore"));
        Streams.Error.Write($"Wrote {FileLocator.SnabfileName}, and {SchemaPath} for your editor. Try: snab hello\n");
    }

    // The schema is to reach a teammate's clone, and the state beside it is not. An earlier run has ignored both.
    private static void IgnoreState(string gitignore)
    {
        if (!Path.Exists(gitignore) || (File.Exists(gitignore) && File.ReadAllText(gitignore) == "*\n"))
            AtomicFile.Write(gitignore, "*\n!.gitignore\n!snab.schema.json\n"u8.ToArray());
    }

    public static void Create(string path, string text) =>
        AtomicFile.Write(path, Encoding.UTF8.GetBytes(text), overwrite: false);

    public static SnabException Exists(string path, int exitCode) =>
        new(
            FailureKind.AlreadyExists,
            $"{DiagnosticRenderer.ShortPath(path)} already exists",
            hint: "edit it, or run this in another folder"
        )
        {
            ExitCode = exitCode,
        };
}
