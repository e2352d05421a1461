namespace Snab.Cli.GoTask;

/// <summary>go-task's experiments, as <c>.taskrc.yml</c>, a <c>.env</c> file and <c>TASK_X_*</c> variables switch them.</summary>
internal sealed class Experiments
{
    public const string GentleForce = "GENTLE_FORCE";
    public const string EnvPrecedence = "ENV_PRECEDENCE";

    private const string Prefix = "TASK_X_";

    public static readonly Switch Flag = new("experiments", "List go-task's experiments, and which are on")
    {
        Action = new CommandAction(Print, Precedence.FlagThatNeedsNoFile),
    };

    private static readonly string[] Active = [GentleForce, EnvPrecedence];
    private static readonly string[] Finished = ["REMOTE_TASKFILES", "ANY_VARIABLES", "MAP_VARIABLES"];

    private readonly Dictionary<string, int> _values = [];

    private Experiments(TaskRc settings)
    {
        var dotenv = DotenvIn(settings.Folder);
        foreach (var name in Active.Concat(Finished))
        {
            var inVariable = dotenv.GetValueOrDefault(Prefix + name)
                ?? Environment.GetEnvironmentVariable(Prefix + name);
            var inFile = NumberIn(settings.Experiment(name));
            _values[name] = inFile != 0 ? inFile : NumberIn(inVariable);
        }
    }

    public static Experiments Of(CommandContext context) => context.Once(() => new Experiments(TaskRc.Of(context)));

    public bool IsOn(string name) => _values[name] == 1;

    public void WarnOfIdleSwitches()
    {
        foreach (var (name, value) in _values)
        {
            if (value != 0 && Finished.Contains(name))
                Warn($"Experiment \"{name}\" is stable and no longer needs to be enabled");
            else if (value is not (0 or 1))
                Warn($"Experiment \"{name}\" has an invalid value {value} (allowed values: 1)");
        }
    }

    private static void Warn(string text) =>
        Streams.Error.TryWrite(Style.For(Streams.Error).Yellow($"task: {text}") + "\n");

    private static int NumberIn(string? text) => int.TryParse(text, out var number) ? number : 0;

    private static OrderedDictionary<string, string> DotenvIn(string folder)
    {
        var path = Path.Join(folder, ".env");
        var bytes = FileBytes.Tail(path, TextFile.MaxBytes);
        // The Taskfile may not use this file at all.
        return bytes.AsSpan().IndexOf("TASK_X_"u8) >= 0 ? Unless.Faulty(() => Dotenv.Read(path)) ?? [] : [];
    }

    private static void Print(CommandContext context)
    {
        var experiments = Of(context);
        var width = Active.Max(name => name.Length) + "* : ".Length;
        var lines = Active.Select(name =>
            $"* {name}:".PadRight(width) + (experiments.IsOn(name) ? "on (1)\n" : "off\n")
        );
        Streams.Out.Write(string.Concat(lines));
    }
}
