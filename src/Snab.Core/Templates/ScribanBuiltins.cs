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
    private static readonly Dictionary<string, ScriptObject?> Groups = [];

    public static bool Provides(ScriptVariable variable) =>
        FindFunction(variable) is not null || FindValue(variable.Name) is not null;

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

    public static object? FindValue(string name) =>
        name switch
        {
            "empty" or "blank" => EmptyScriptObject.Default,
            "OS" or "ARCH" or "exeExt" or "numCPU" or "now" or "uuid" => Adapt(name),
            _ => Group(name),
        };

    private static AdaptedFunction? Adapt(string name) =>
        FunctionLibrary.Find(name) is { } function ? new AdaptedFunction(name, function) : null;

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
            if (
                callerContext?.Parent is ScriptPipeCall pipe
                && ReferenceEquals(pipe.To, callerContext)
                && values.Length > 1
            )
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
