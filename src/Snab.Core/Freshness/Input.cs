using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Snab.Core.Freshness;

/// <summary>One named thing that a task's work depends on, other than a file among its sources.</summary>
/// <param name="Name">The same by whichever route the task is reached.</param>
/// <param name="Text">The value, or a digest of it.</param>
internal sealed record Input(InputKind Kind, string Name, string Text)
{
    /// <summary>The name for people, such as a cmd's number with the start of its text.</summary>
    public string Shown { get; init; } = Name;

    /// <summary>The text counts only through the cmd that it is rendered into. The input is listed to explain that cmd.</summary>
    public bool OnlyExplains { get; init; }

    public bool IsSecret { get; init; }

    /// <summary>All that state keeps of a text. It is too short to check a guess at a secret against.</summary>
    public static string Trace(string text) =>
        $"{(ushort)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan())):x}";

    /// <summary>The start of a template as the file has it, so without any value.</summary>
    public static string Excerpt(TemplateText text)
    {
        const int Length = 40;
        var whole = text.Text.Trim();
        var line = whole.Split('\n')[0].TrimEnd();
        return line.Length <= Length && line == whole ? line : line[..Math.Min(line.Length, Length)] + "…";
    }
}

/// <param name="Word">The kind's name in state, and for programs.</param>
/// <param name="Lead">How a reason of this kind starts.</param>
internal sealed record InputKind(string Word, string Lead)
{
    public static readonly InputKind Flag = new("flag", "different flag");
    public static readonly InputKind Arg = new("arg", "different arg");
    public static readonly InputKind Variable = new("variable", "different variable");
    public static readonly InputKind Env = new("env", "different environment variable");
    public static readonly InputKind Cmd = new("cmd", "different cmd");
    public static readonly InputKind Script = new("script", "changed script");
    public static readonly InputKind Call = new("call", "changed task that it calls");
    public static readonly InputKind CalledFiles = new("called_files", "changed files of a task that it calls");
    public static readonly InputKind Dependency = new("dependency", "different result of a dependency");
    public static readonly InputKind Setting = new("setting", "different setting");
    public static readonly InputKind Link = new("link", "different link");
    public static readonly InputKind If = new("if", "different outcome of a condition");

    /// <summary>A rendered cmd. It is a reason only when nothing that goes into the cmd differs.</summary>
    public static readonly InputKind Rendering = new("rendered_cmd", "cmd that comes out differently");

    public static InputKind[] Causes =>
        [Link, Flag, Arg, Variable, Env, Cmd, If, Script, Call, CalledFiles, Dependency, Setting];
}
