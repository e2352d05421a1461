using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Snab.EndToEnd.Harness;

/// <summary>
/// A folder to run snab in, with a home of its own. On its PATH are <c>snab</c>, and <c>argv</c>, which prints each
/// of its arguments in angle brackets.
/// </summary>
internal sealed class Project : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly TempFolder _temp = new();

    public Project()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "the end-to-end tests are written for a Unix shell");
        Directory.CreateDirectory(Root);
        Directory.CreateDirectory(Home);
        _temp.Write("bin/argv", "#!/bin/sh\nfor a in \"$@\"; do printf '<%s>' \"$a\"; done; echo\n");
        File.CreateSymbolicLink(Snab, SnabBinary.Path);
        Environment = new()
        {
            ["PATH"] = $"{_temp.PathOf("bin")}:{System.Environment.GetEnvironmentVariable("PATH")}",
            ["HOME"] = Home,
            ["LANG"] = "C.UTF-8",
            ["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory()),
        };
    }

    public string Root => _temp.PathOf("work");

    public string Home => _temp.PathOf("home");

    /// <summary>The whole environment of what is started; nothing else is inherited.</summary>
    public Dictionary<string, string> Environment { get; }

    private string Snab => _temp.PathOf("bin/snab");

    /// <summary>A project with a version 1 Snabfile named boa. The text starts on the file's third line.</summary>
    public static Project WithSnabfile(string yaml) =>
        new Project().With(".snab.yml", $"schema_version: '1'\nname: boa\n{yaml}\n");

    /// <summary>The text starts on the file's second line.</summary>
    public static Project WithTaskfile(string yaml) => new Project().With("Taskfile.yml", $"version: '3'\n{yaml}\n");

    /// <summary>Writes a file. Text that starts with <c>#!</c> is made executable.</summary>
    public Project With(string path, string text)
    {
        _temp.Write(PathOf(path), text);
        return this;
    }

    public string PathOf(string relative) => Path.GetFullPath(relative, Root);

    public string Read(string path) => File.ReadAllText(PathOf(path));

    public bool Has(string path) => Path.Exists(PathOf(path));

    public Outcome Run(params string[] words) => Finish(Start(Snab, words));

    /// <summary>Runs a bash script in the project's folder.</summary>
    public Outcome Shell(string script) => Finish(Start(Programs.Require("bash"), "--norc", "-c", script));

    /// <summary>Starts a program with all three streams on pipes.</summary>
    public Process Start(string program, params string[] words)
    {
        var start = new ProcessStartInfo(program == "snab" ? Snab : program, words)
        {
            WorkingDirectory = Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start.Environment.Clear();
        foreach (var (name, value) in Environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    /// <summary>Closes a process's input and waits for its end. A crash of snab fails the test.</summary>
    public static Outcome Finish(Process started)
    {
        using var process = started;
        process.StandardInput.Close();
        var (stdout, stderr) = (ReadOnOwnThread(process.StandardOutput), ReadOnOwnThread(process.StandardError));
        if (!process.WaitForExit(Patience) || !Task.WaitAll([stdout, stderr], Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{string.Join(' ', process.StartInfo.ArgumentList)} did not end");
        }
        return new Outcome(process.ExitCode, stdout.Result, stderr.Result).Lacks(
            "Unhandled exception",
            "internal error"
        );
    }

    public void Dispose() => _temp.Dispose();

    private static Task<string> ReadOnOwnThread(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, TaskCreationOptions.LongRunning);
}
