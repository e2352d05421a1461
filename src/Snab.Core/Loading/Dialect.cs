using Snab.Core.Shells;
using Snab.Core.Templates;
using Snab.Core.Yaml;

namespace Snab.Core.Loading;

/// <summary>All that differs between the file formats.</summary>
internal sealed record Dialect
{
    public static readonly Dialect Version1 = new()
    {
        Format = FileFormat.Snabfile,
        Rules = TemplateRules.Strict,
        Conventions = new()
        {
            ForceKeepsPreconditions = true,
            FingerprintsCommands = true,
            StopsStartingAfterFailure = true,
            TakesFoldersAsFiles = true,
            RemembersOutputs = true,
            ExcludesByBang = true,
            RereadsDotenv = true,
            ConfirmsFirst = true,
            GroupsPassDirOn = true,
        },
        RefusesUnknownKeys = true,
        Run = RunPolicy.WhenChangedAsDependency,
    };

    public static readonly Dialect Version02 = Version1 with
    {
        Conventions = Version1.Conventions with { GroupsPassDirOn = false },
        RefusesUnknownKeys = false,
        ExtraWords = ExtraWords.Appended,
        DefaultsAreCode = true,
    };

    public static readonly Dialect Version01 = Version02 with { RunsInFileFolder = true };

    public static readonly Dialect Taskfile = new()
    {
        Format = FileFormat.Taskfile,
        Rules = TemplateRules.Verbatim,
        Conventions = new()
        {
            StateFolder = Path.Join(".task", "snab"),
            EvaluatesUpFront = true,
            MixesVariablesAndEnvironment = true,
            ExpectsGoTasksShell = true,
            TypesValuesAsGoTask = true,
            PrintsAsGoTask = true,
            GlobsAsGoTask = true,
            GroupsPassDirOn = true,
        },
        RunsInFileFolder = true,
        Run = RunPolicy.Always,
        Shell = ShellSettings.Default with { Shopt = GoTaskShell.Options },
    };

    public required FileFormat Format { get; init; }
    public required TemplateRules Rules { get; init; }
    public required Conventions Conventions { get; init; }
    public required RunPolicy Run { get; init; }
    public ShellSettings Shell { get; init; } = ShellSettings.Default;
    public ExtraWords ExtraWords { get; init; }
    public bool RefusesUnknownKeys { get; init; }
    public bool DefaultsAreCode { get; init; }
    public bool RunsInFileFolder { get; init; }

    public bool IsTaskfile => Format == FileFormat.Taskfile;

    public static FileFormat FormatOf(string path, YamlMap root, FileFormat expected)
    {
        if (root["schema_version"] is not null)
            return FileFormat.Snabfile;
        var hasGoTasksVersion = root["name"] is null && root["version"] is YamlScalar { Text: ['3'] or ['3', '.', ..] };
        return FileLocator.FormatByName(path) ?? (hasGoTasksVersion ? FileFormat.Taskfile : expected);
    }

    public static Dialect Of(FileFormat format, YamlMap root) =>
        format == FileFormat.Taskfile ? OfTaskfile(root) : OfSnabfile(root["schema_version"]);

    private static Dialect OfSnabfile(YamlNode? version) =>
        (version as YamlScalar)?.Text.Trim() switch
        {
            null or "" or "0.2" => Version02,
            "0.1" => Version01,
            "1" or "1.0" => Version1,
            var other when ParseVersion(other) > new Version(1, 0, 0) => throw new SnabException(
                FailureKind.UnsupportedVersion,
                $"schema_version {other} is newer than this snab understands",
                version.Span,
                "upgrade snab; this one reads 0.1, 0.2 and 1"
            ),
            var other => throw new SnabException(
                FailureKind.UnsupportedVersion,
                $"'{other}' is not a schema_version",
                version.Span,
                "write '1', '0.2' or '0.1'"
            ),
        };

    private static Dialect OfTaskfile(YamlMap root)
    {
        if (root["version"] is not YamlScalar written)
            throw new SnabException(
                FailureKind.UnsupportedVersion,
                "the Taskfile has no version",
                root.Span,
                "add the line version: '3'"
            );
        var version = written.Text == "3" ? new Version(3, 0) : ParseVersion(written.Text);
        if (version is not { Major: >= 3 })
            throw new SnabException(
                FailureKind.UnsupportedVersion,
                $"Taskfile version {written.Text} is not supported",
                written.Span,
                "write version: '3'"
            );
        if (new Version(version.Major, version.Minor, 0) > Version.Parse(BuiltinNames.TaskVersion))
            throw new SnabException(
                FailureKind.UnsupportedVersion,
                $"Taskfile version {written.Text} is newer than this snab understands",
                written.Span,
                $"upgrade snab; this one reads up to {BuiltinNames.TaskVersion}"
            );
        return Taskfile;
    }

    public static Version? ParseVersion(string text) =>
        text.TrimStart('v').Split('-', '+')[0] is var numbers
        && Version.TryParse(numbers.Contains('.') ? numbers : numbers + ".0", out var version)
            ? version
            : null;
}
