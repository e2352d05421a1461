namespace Snab.Core.Running.Output;

/// <summary>The output of all the cmds of one task, which is shown in one piece when the task ends.</summary>
internal sealed class OutputBlock(Action<OutputBlock> show) : IDisposable
{
    public HeldOutput Output { get; } = new();

    public OutputLabels Labels { get; private set; } = OutputLabels.None;

    public bool HasFailure { get; private set; }

    public void Add(OutputLabels labels, HeldOutput ofCommand, bool hasFailed)
    {
        (Labels, HasFailure) = (labels, HasFailure || hasFailed);
        ofCommand.CopyTo(Output.Add);
    }

    public void Dispose()
    {
        using (Output)
            show(this);
    }
}
