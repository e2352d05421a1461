using Snab.Core.Processes;

namespace Snab.Core.Running;

/// <summary>The service that a cmd runs for.</summary>
internal interface IService
{
    void NoteStart(ProcessTree tree);

    /// <summary>Runs a cmd with its output connected to the service, and gives its exit code.</summary>
    int Launch(ProcessContext context, Func<ProcessContext, int> start, bool isQuiet);
}
