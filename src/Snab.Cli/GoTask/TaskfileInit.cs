using Snab.Cli.Builtins;

namespace Snab.Cli.GoTask;

/// <summary>go-task's <c>--init</c>, which takes a folder, a file name or an extension.</summary>
internal static class TaskfileInit
{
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

    public static readonly Switch Flag = new("init", "Write a new Taskfile", 'i')
    {
        Action = new CommandAction(Run, Precedence.FlagThatNeedsNoFile),
    };

    private static void Run(CommandContext context)
    {
        var path = Folders.Resolve(context.Line.Notes.TaskNames.FirstOrDefault("."), Folders.Current);
        if (Directory.Exists(path))
            path = InitCommand.FileIn(path, FileFormat.Taskfile) ?? Path.Join(path, "Taskfile.yml");
        else if (Path.GetFileNameWithoutExtension(path) == "")
            path = Path.Join(Path.GetDirectoryName(path), "Taskfile" + Path.GetExtension(path));
        if (Path.Exists(path))
            throw InitCommand.Exists(path, 101);
        InitCommand.Create(path, Taskfile);
        Streams.Out.Write($"Taskfile created: {DiagnosticRenderer.ShortPath(path)}\n");
    }
}
