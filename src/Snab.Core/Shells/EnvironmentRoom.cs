using System.Text;

namespace Snab.Core.Shells;

/// <summary>
/// A share of what a new process can be given. Linux takes 128 KiB in one argument or variable and usually 2 MiB in
/// all, macOS 1 MiB in all, and the programs that a cmd starts need room for their own arguments.
/// </summary>
internal sealed class EnvironmentRoom(int bytes)
{
    private const int MaxEntryBytes = 120_000;

    // The name and the pointer. It is generous, since bash slows down with thousands of variables.
    private const int EntryOverhead = 200;

    private int _left = bytes;

    /// <summary>For <c>SNAB_FLAG_*</c> and <c>SNAB_ARG_*</c>.</summary>
    public static EnvironmentRoom ForParameters() => new(400_000);

    /// <summary>For the values in one script's text.</summary>
    public static EnvironmentRoom ForValues() => new(200_000);

    /// <summary>For a shell's own arguments.</summary>
    public static EnvironmentRoom ForArguments() => new(200_000);

    public bool TryTake(string text)
    {
        var size = Encoding.UTF8.GetByteCount(text);
        if (size > MaxEntryBytes || size + EntryOverhead > _left)
            return false;
        _left -= size + EntryOverhead;
        return true;
    }
}
