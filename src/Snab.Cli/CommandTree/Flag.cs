using System.CommandLine.Invocation;

namespace Snab.Cli.CommandTree;

/// <summary>Where help names one of snab's flags. Each place includes those before it.</summary>
internal enum Prominence
{
    SnabsHelp,
    InstalledProgramsHelp,
    EveryTasksHelp,
    EveryHelp,
}

/// <summary>A flag of snab's, or a built-in's flag or arg. A feature keeps it in a field, and gets its value by that.</summary>
internal abstract class Flag(string name, string usage, ParameterType type, char? shorthand)
{
    public ParameterType Type { get; init; } = type;
    public string? Default { get; init; }
    public string? Min { get; init; }
    public string? Max { get; init; }
    public bool IsArg { get; init; }
    public bool IsRequired { get; init; }
    public bool IsHidden { get; init; }
    public Prominence Prominence { get; init; }

    /// <summary>The commands whose help names it, whatever its prominence.</summary>
    public Func<CommandNode, bool>? MattersTo { get; init; }

    /// <summary>On a line that names no command, a flag of the default task with its spelling always wins.</summary>
    public bool YieldsToDefaultTask { get; init; }

    /// <summary>It names the tasks to run, so the words after <c>--</c> are for those.</summary>
    public bool NamesTasks { get; init; }

    /// <summary>A Snabfile without remote files does not have it.</summary>
    public bool IsForRemoteFiles { get; init; }

    /// <summary>What it does in place of the command, as <c>--version</c> does.</summary>
    public CommandLineAction? Action { get; init; }

    protected virtual string[] Choices => [];

    public Parameter Parameter =>
        field ??= new()
        {
            Name = name,
            Usage = usage,
            Type = Type,
            Choices = Choices,
            Shorthand = shorthand,
            Default = Default is null ? null : [Default],
            Min = Min,
            Max = Max,
            IsFlag = !IsArg,
            IsRequired = IsRequired,
            IsMultiple = this is TextList,
            IsHidden = IsHidden,
            IsPersistent = true,
        };
}

internal abstract class Flag<T>(string name, string usage, ParameterType type, char? shorthand = null)
    : Flag(name, usage, type, shorthand)
{
    /// <param name="value">Of the parameter's type; null when there is none.</param>
    public abstract T Read(object? value);
}

internal sealed class Switch(string name, string usage, char? shorthand = null)
    : Flag<bool>(name, usage, ParameterType.Bool, shorthand)
{
    public override bool Read(object? value) => value is true;
}

internal sealed class Number(string name, string usage, char? shorthand = null)
    : Flag<int>(name, usage, ParameterType.Int, shorthand)
{
    public override int Read(object? value) => value is long number ? (int)Math.Min(number, int.MaxValue) : 0;
}

internal sealed class Period(string name, string usage) : Flag<TimeSpan?>(name, usage, ParameterType.Duration)
{
    public override TimeSpan? Read(object? value) => value is string text ? Duration.Parse(text) : value as TimeSpan?;
}

internal class Text(string name, string usage, char? shorthand = null, ParameterType type = ParameterType.String)
    : Flag<string?>(name, usage, type, shorthand)
{
    public override string? Read(object? value) => value as string;
}

/// <summary>A built-in gets it as an absolute path.</summary>
internal sealed class PathName(string name, string usage, char? shorthand = null)
    : Text(name, usage, shorthand, ParameterType.Path);

internal sealed class TextList(string name, string usage, ParameterType type = ParameterType.String)
    : Flag<IEnumerable<string>>(name, usage, type)
{
    public override IEnumerable<string> Read(object? value) => (value as IEnumerable<object> ?? []).Cast<string>();
}

/// <param name="members">The word for each member of the enum, in the order that help gives them.</param>
internal sealed class Choice<T>(string name, string usage, (string Word, T Member)[] members)
    : Flag<T?>(name, usage, ParameterType.String)
    where T : struct, Enum
{
    protected override string[] Choices => Array.ConvertAll(members, pair => pair.Word);

    public override T? Read(object? value)
    {
        var at = Array.FindIndex(members, pair => pair.Word.Equals(value));
        return at < 0 ? null : members[at].Member;
    }
}
