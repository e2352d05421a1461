using System.Net;
using Snab.Core.Notation;
using Snab.Core.Platform;
using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

internal static class SystemFunctions
{
    public static readonly FunctionTable Table = new()
    {
        { "OS", 0, _ => ThisSystem.Name },
        { "ARCH", 0, _ => ThisSystem.Architecture },
        { "numCPU", 0, _ => (long)Environment.ProcessorCount },
        { "exeExt ExeExt", 0, _ => ThisSystem.ProgramExtension },
        { "IsSH", 0, _ => true },
        { "uuid", 0, _ => Guid.NewGuid().ToString() },
        { "env", 1, a => BuiltinNames.SystemVariable(a.Text(0)) ?? "" },
        { "expandenv", 1, a => ShellWords.ExpandVariables(a.Text(0), BuiltinNames.SystemVariable) },
        { "joinEnv", 0, Any, a => string.Join(Path.PathSeparator, a.Texts) },
        { "getHostByName", 1, a => Dns.GetHostAddresses(a.Text(0)).FirstOrDefault()?.ToString() ?? "" },
    };
}
