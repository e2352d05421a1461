using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Shells;

namespace Snab.Core.Running.Preparing;

/// <summary>
/// Where a check or a variable runs while the task's folder does not exist. Making that folder would fool a check such
/// as <c>test -d</c>. The stand-in is hidden beside it, so that <c>../name</c> means the same, and goes when the script ends.
/// </summary>
internal sealed class StandInFolder : IDisposable
{
    public const string Hint = "it ran before the task's 'dir' was made, which happens just before the cmds";

    private const string TakeName = "PWD=$SNAB_DIR; pwd() { printf '%s\\n' \"$PWD\"; }; ";
    private const string Vanish = "command -p rmdir -- \"$PWD\" 2>/dev/null || :; ";

    private readonly string _missing;
    private readonly string _top;
    private readonly string _path;

    public StandInFolder(string missing)
    {
        var outermost = Folders.Upward(missing).TakeWhile(folder => !Directory.Exists(folder)).LastOrDefault(missing);
        (_missing, _top) = (missing, Path.Join(Path.GetDirectoryName(outermost), $".snab-{Guid.NewGuid():N}"));
        if (Unless.Refused(() => Directory.CreateDirectory(_top)) is not null)
            _top = Directory.CreateTempSubdirectory("snab-").FullName;
        _path = Directory.CreateDirectory(_top + missing[outermost.Length..]).FullName;
    }

    /// <param name="vanishes">The folder is gone before the script starts, so that git cannot answer for one above it.</param>
    public (ShellCommand, ProcessContext) Take(ShellCommand command, ProcessContext context, bool vanishes)
    {
        var first = command.Interpreter.Language == Language.Posix ? (vanishes ? Vanish : "") + TakeName : "";
        command = command with
        {
            Script = command.Script with { Code = first + command.Script.Code },
            DirectWords = null,
        };
        return (command, context.With("SNAB_DIR", _missing) with { Folder = _path });
    }

    /// <summary>Puts the real folder into what a program such as <c>realpath</c> has printed.</summary>
    public string Restore(string output) =>
        output.Replace(Path.GetFileName(_top), Path.GetFileName(_missing[..^(_path.Length - _top.Length)]));

    // The script may have removed it.
    public void Dispose() => Unless.Refused(() => Directory.Delete(_top, recursive: true));
}
