namespace Snab.EndToEnd.Harness;

internal sealed record Outcome(int ExitCode, string Stdout, string Stderr)
{
    /// <summary>Compares all that is given exactly, but for final newlines.</summary>
    public Outcome Is(string? stdout = null, string? stderr = null, int exitCode = 0)
    {
        Assert.True(ExitCode == exitCode, $"wanted exit code {exitCode}\n{this}");
        if (stdout is not null)
            Assert.Equal(stdout.TrimEnd('\n'), Stdout.TrimEnd('\n'));
        if (stderr is not null)
            Assert.Equal(stderr.TrimEnd('\n'), Stderr.TrimEnd('\n'));
        return this;
    }

    /// <summary>It failed with this code, printed nothing on stdout, and said each of these on stderr.</summary>
    public Outcome Fails(int exitCode, params string[] says) => Is(stdout: "", exitCode: exitCode).Says(says);

    public Outcome Says(params string[] parts) => Holds(Stderr, parts);

    public Outcome Prints(params string[] parts) => Holds(Stdout, parts);

    /// <summary>Neither stream has any of these.</summary>
    public Outcome Lacks(params string[] parts)
    {
        Assert.All(parts, part =>
            Assert.False((Stdout + Stderr).Contains(part, StringComparison.Ordinal), $"did not want '{part}'\n{this}")
        );
        return this;
    }

    public override string ToString() => $"exit code {ExitCode}\n--- stdout\n{Stdout}\n--- stderr\n{Stderr}";

    private Outcome Holds(string text, string[] parts)
    {
        Assert.All(parts, part =>
            Assert.True(text.Contains(part, StringComparison.Ordinal), $"wanted '{part}'\n{this}")
        );
        return this;
    }
}
