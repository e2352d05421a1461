using System.Text;
using Snab.Cli.Application;
using Snab.Cli.Install;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Loading;
using Snab.Core.Model;
using Snab.Core.Storage;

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

    private const string Taskfile = """
        # yaml-language-server: $schema=https://taskfile.dev/schema.json
        version: '3'

        vars:
          WHO: world

        tasks:
          default:
            desc: Say hello
            silent: true
            cmds:
              - echo "Hello, {{.WHO}}!"

        """;

    public static int WriteSnabfile(CommandContext context)
    {
        var folder = Folders.Current;
        var present = FileLocator.In(folder, FileFormat.Snabfile);
        if (present is not null && FileLocator.FormatByName(present) == FileFormat.Snabfile)
            throw Exists(present, 1);
        if (present is not null && !context.Settings.Is("force"))
            throw new SnabException(
                FailureKind.Other,
                $"a {FileLocator.SnabfileName} here would hide {Path.GetFileName(present)}",
                mend: "every Snabfile key works in that file too; or give --force"
            );
        var name = string.Concat(
                Path.GetFileName(folder).Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-')
            )
            .Trim('-');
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
        Streams.Error.Write($"Wrote {FileLocator.SnabfileName}, and {SchemaPath} for your editor. Try: snab hello\n");
        return 0;
    }

    /// <summary>go-task's <c>--init</c>, which takes a folder, a file name or an extension.</summary>
    public static int WriteTaskfile(IReadOnlyList<string> words)
    {
        var word = words is [var first, ..] ? first : ".";
        var path = Folders.Resolve(word, Folders.Current);
        if (Directory.Exists(path))
            path =
                FileLocator.In(path, FileFormat.Taskfile) is { } present
                && FileLocator.FormatByName(present) == FileFormat.Taskfile
                    ? present
                    : Path.Join(path, "Taskfile.yml");
        else if (Path.GetFileNameWithoutExtension(path) == "")
            path = Path.Join(Path.GetDirectoryName(path), "Taskfile" + Path.GetExtension(path));
        if (Path.Exists(path))
            throw Exists(path, 101);
        Create(path, Taskfile);
        Streams.Out.Write($"Taskfile created: {DiagnosticRenderer.ShortPath(path)}\n");
        return 0;
    }

    private static void Create(string path, string text) =>
        AtomicFile.Write(path, Encoding.UTF8.GetBytes(text), overwrite: false);

    private static SnabException Exists(string path, int exitCode) =>
        new(
            FailureKind.AlreadyExists,
            $"{DiagnosticRenderer.ShortPath(path)} already exists",
            mend: "edit it, or run this in another folder"
        )
        {
            ExitCode = exitCode,
        };
}
