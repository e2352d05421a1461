using System.Diagnostics.CodeAnalysis;
using Scriban;
using Scriban.Functions;
using Scriban.Runtime;
using Scriban.Syntax;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Templates;

/// <summary>
/// The functions of Scriban's syntax: its own groups, each built on first use because that is slow, and the
/// functions of Go's syntax.
/// </summary>
internal static class ScribanBuiltins
{
    private const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicMethods
        | DynamicallyAccessedMemberTypes.PublicProperties
        | DynamicallyAccessedMemberTypes.PublicFields;

    private static readonly Dictionary<string, ScriptObject?> Groups = [];

    public static bool Provides(ScriptVariable variable) =>
        FindFunction(variable) is not null || FindValue(variable) is not null;

    /// <summary>The built-in that a name stands for when it is called, piped into or has a function as member.</summary>
    public static object? FindFunction(ScriptVariable variable) =>
        variable.Parent switch
        {
            ScriptMemberExpression { Member.Name: var member } when Group(variable.Name) is { } group => group.Contains(
                member
            )
                ? group
                : null,
            ScriptFunctionCall call when ReferenceEquals(call.Target, variable) => Adapt(variable.Name),
            ScriptPipeCall pipe when ReferenceEquals(pipe.To, variable) => Adapt(variable.Name),
            _ => null,
        };

    public static object? FindValue(ScriptVariable variable) =>
        variable.Name switch
        {
            "empty" or "blank" => EmptyScriptObject.Default,
            "OS" or "ARCH" or "exeExt" or "numCPU" or "now" or "uuid" => Adapt(variable.Name),
            // Anywhere else, {{ date }} is a name that the author forgot to declare.
            _ when variable.Parent
                    is ScriptMemberExpression
                        or ScriptIndexerExpression
                        or ScriptList<ScriptExpression> => Group(variable.Name),
            _ => null,
        };

    /// <summary>A member of what <c>date</c> and <c>timespan</c> give, or null.</summary>
    public static object? PartOfTime(object target, string name) =>
        (target, name) switch
        {
            (DateTime time, "year") => time.Year,
            (DateTime time, "month") => time.Month,
            (DateTime time, "day") => time.Day,
            (DateTime time, "day_of_year") => time.DayOfYear,
            (DateTime time, "hour") => time.Hour,
            (DateTime time, "minute") => time.Minute,
            (DateTime time, "second") => time.Second,
            (DateTime time, "millisecond") => time.Millisecond,
            (TimeSpan span, "days") => span.Days,
            (TimeSpan span, "hours") => span.Hours,
            (TimeSpan span, "minutes") => span.Minutes,
            (TimeSpan span, "seconds") => span.Seconds,
            (TimeSpan span, "milliseconds") => span.Milliseconds,
            (TimeSpan span, "total_days") => span.TotalDays,
            (TimeSpan span, "total_hours") => span.TotalHours,
            (TimeSpan span, "total_minutes") => span.TotalMinutes,
            (TimeSpan span, "total_seconds") => span.TotalSeconds,
            (TimeSpan span, "total_milliseconds") => span.TotalMilliseconds,
            _ => null,
        };

    private static AdaptedFunction? Adapt(string name) =>
        FunctionLibrary.Find(name) is { } function ? new AdaptedFunction(name, function) : null;

    // Scriban finds a group's members by reflection, so the native compiler is told to keep them all.
    [DynamicDependency(Members, typeof(ArrayFunctions))]
    [DynamicDependency(Members, typeof(DateTimeFunctions))]
    [DynamicDependency(Members, typeof(HtmlFunctions))]
    [DynamicDependency(Members, typeof(MathFunctions))]
    [DynamicDependency(Members, typeof(ObjectFunctions))]
    [DynamicDependency(Members, typeof(Scriban.Functions.RegexFunctions))]
    [DynamicDependency(Members, typeof(StringFunctions))]
    [DynamicDependency(Members, typeof(TimeSpanFunctions))]
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "ScriptObject.From is kept too, but never called."
    )]
    private static ScriptObject? Group(string name)
    {
        lock (Groups)
        {
            if (Groups.TryGetValue(name, out var known))
                return known;
            ScriptObject? group = name switch
            {
                "array" => new ArrayFunctions(),
                "date" => new DateTimeFunctions(),
                "html" => new HtmlFunctions(),
                "math" => new MathFunctions(),
                "object" => new ObjectFunctions(),
                "regex" => new Scriban.Functions.RegexFunctions(),
                "string" => new StringFunctions(),
                "timespan" => new TimeSpanFunctions(),
                _ => null,
            };
            // These would run a caller's text as a template.
            group?.Remove("eval");
            group?.Remove("eval_template");
            // Scriban's own need reflection.
            if (name == "object")
            {
                group!.SetValue("to_json", Adapt("toRawJson"), readOnly: true);
                group.SetValue("from_json", Adapt("mustFromJson"), readOnly: true);
            }
            return Groups[name] = group;
        }
    }

    private sealed class AdaptedFunction(string name, Function function) : IScriptCustomFunction
    {
        public int RequiredParameterCount => 0;

        public int ParameterCount => 1;

        public ScriptVarParamKind VarParamKind => ScriptVarParamKind.Direct;

        public Type ReturnType => typeof(object);

        public ScriptParameterInfo GetParameterInfo(int index) => new(typeof(object), "value");

        public object? Invoke(
            TemplateContext context,
            ScriptNode? callerContext,
            ScriptArray arguments,
            ScriptBlockStatement? blockStatement
        )
        {
            var scriban = (ScribanContext)context;
            var values = arguments.Select(scriban.DataOf).ToArray();
            // Scriban pipes into the first argument, and these functions take it last.
            var isPipedInto = callerContext?.Parent is ScriptPipeCall pipe && ReferenceEquals(pipe.To, callerContext);
            if (isPipedInto && values.Length > 1)
                values = [.. values[1..], values[0]];
            return ScribanContext.FromData(function.Call(name, values, scriban));
        }

        public ValueTask<object?> InvokeAsync(
            TemplateContext context,
            ScriptNode? callerContext,
            ScriptArray arguments,
            ScriptBlockStatement? blockStatement
        ) => new(Invoke(context, callerContext, arguments, blockStatement));
    }
}
