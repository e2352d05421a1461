namespace Snab.Core.Model;

/// <summary>
/// What a name stands for in a template. <see cref="Data"/> is null, a string, bool, long or double, a
/// <c>List&lt;object?&gt;</c> or <c>OrderedDictionary&lt;string, object?&gt;</c> of these, or a time.
/// </summary>
internal readonly record struct Value(object? Data, Marks Marks = Marks.None);

/// <summary>Where a value came from. Marks follow it through functions, variables and task calls.</summary>
[Flags]
internal enum Marks
{
    None = 0,

    /// <summary>Typed by a caller, so never shell code.</summary>
    CallerText = 1,

    /// <summary>Masked wherever snab shows it.</summary>
    Secret = 2,

    /// <summary>The author's shell code, which goes into a cmd verbatim.</summary>
    Code = 4,
}
