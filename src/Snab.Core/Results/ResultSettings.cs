using System.Globalization;
using Snab.Core.Notation;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>What the environment says about the stores of results.</summary>
internal sealed class ResultSettings
{
    public const string PlaceVariable = "SNAB_RESULTS";
    public const string TeamVariable = "SNAB_RESULTS_TEAM";
    public const string TokenVariable = "SNAB_RESULTS_TOKEN";
    public const string SigningKeyVariable = "SNAB_RESULTS_SIGNING_KEY";
    public const string ReadOnlyVariable = "SNAB_RESULTS_READ_ONLY";
    public const string MaxSizeVariable = "SNAB_RESULTS_MAX_SIZE";
    public const string TimeoutVariable = "SNAB_RESULTS_TIMEOUT";

    public ResultSettings()
    {
        if (Read(MaxSizeVariable) is { } size)
            MaxBytes = ParseSize(size) ?? Passed(MaxSizeVariable, size, "a size such as 500MB or 10GB", MaxBytes);
        if (Read(TimeoutVariable) is not { } time)
            return;
        var isSound = Duration.Parse(time) is { Ticks: > 0, TotalDays: < 1 };
        Timeout = isSound
            ? Duration.Parse(time)!.Value
            : Passed(TimeoutVariable, time, "a duration such as 20s", Timeout);
    }

    /// <summary>The user's own store; null when the user has no home.</summary>
    public static string? LocalFolder => UserCache.Root is { } cache ? Path.Join(cache, "results") : null;

    /// <summary>A shared folder, or the URL of a server.</summary>
    public string? Place { get; } = Read(PlaceVariable);

    public string? Team { get; } = Read(TeamVariable);
    public string? Token { get; } = Read(TokenVariable);
    public string? SigningKey { get; } = Read(SigningKeyVariable);

    /// <summary>Any word that is not plainly a no counts, since a slip must not let an untrusted job write.</summary>
    public bool IsReadOnly { get; } =
        Read(ReadOnlyVariable)?.ToLowerInvariant() is not (null or "0" or "false" or "no" or "off");

    public long MaxBytes { get; } = 5_000_000_000;
    public TimeSpan Timeout { get; } = TimeSpan.FromSeconds(5);

    /// <summary>The settings that are passed over, and why.</summary>
    public List<string> Faults { get; } = [];

    public bool IsServer => Place?.Contains("://", StringComparison.Ordinal) == true;

    /// <summary>The place starts with <c>host:port</c>.</summary>
    public bool LooksLikeHost
    {
        get
        {
            var parts = Place!.Split('/', '\\')[0].Split(':');
            return parts.Length > 1 && ushort.TryParse(parts[^1], CultureInfo.InvariantCulture, out _);
        }
    }

    /// <summary>Without any password that a URL may hold.</summary>
    public string? ShownPlace
    {
        get
        {
            if (!IsServer)
                return Place is not null && LooksLikeHost ? Place.Split('@')[^1] : Place;
            var isUrl = Uri.TryCreate(Place, UriKind.Absolute, out var url);
            return isUrl ? $"{url!.Scheme}://{url.Authority}{url.AbsolutePath.TrimEnd('/')}" : PlaceVariable;
        }
    }

    /// <summary>The secrets that no result may hold. A short secret would turn up by chance.</summary>
    public IEnumerable<string> Secrets => new[] { Token, SigningKey }.OfType<string>().Where(text => text.Length >= 8);

    private static string? Read(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } text ? text : null;

    private static long? ParseSize(string text)
    {
        var digits = text.TakeWhile(c => char.IsAsciiDigit(c) || c == '.').Count();
        var unit = text[digits..].Trim().ToUpperInvariant().TrimEnd('B');
        var power = unit == "" ? 0 : "KMGT".IndexOf(unit[0]) + 1;
        var isUnit = unit == "" || (power > 0 && unit[1..] is "" or "I");
        if (!isUnit || !double.TryParse(text[..digits], CultureInfo.InvariantCulture, out var number))
            return null;
        return (long)(number * Math.Pow(unit.EndsWith('I') ? 1024 : 1000, power));
    }

    private T Passed<T>(string name, string text, string wanted, T usual)
    {
        Faults.Add($"{name} is ignored: '{text}' is not {wanted}");
        return usual;
    }
}
