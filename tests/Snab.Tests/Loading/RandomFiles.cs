using CsCheck;

namespace Snab.Tests.Loading;

/// <summary>Task files made of real keys, with values that may or may not suit them.</summary>
internal static class RandomFiles
{
    private static readonly Gen<string> Key = Gen.OneOf(
        (
            "cmds cmd deps task vars env sh ref map desc description short flags args name type value min choices parent tasks aliases "
            + "for var matrix if defer retry run method set silent sources exclude prompt message options log error codes timeout requires bogus"
        ).Split(' ')
    );

    private static readonly Gen<string> Scalar = Gen.OneOf(
        "a",
        "b",
        "once",
        "int",
        "true",
        "no",
        "3",
        "-1",
        "1.10",
        "~",
        "5s",
        "''",
        "'it''s'",
        "\"x\\ty é\"",
        "'{{ a }}'",
        "'{{ .a'",
        "echo hi"
    );

    private static readonly Gen<string> Value = Gen.Recursive<string>(
        (depth, inner) =>
            depth >= 3
                ? Scalar
                : Gen.OneOf(
                    Scalar,
                    Scalar,
                    inner.Array[0, 2].Select(items => $"[{string.Join(", ", items)}]"),
                    MapOf(inner)
                )
    );

    private static readonly Gen<string> SoundKey = Gen.OneOf(
        "cmds: [echo a, {cmd: \"x\\n y\", retry: 2}, {defer: z}]",
        "desc: 'it''s é'",
        "vars: {a: 1.10, b: [1, x], c: {sh: pwd}, d: {map: {k: v}}}",
        "flags: [{name: n, type: int, value: 3, shorthand: n}]",
        "tasks: {inner: {aliases: [i], cmd: ~}}",
        "sources: ['*.c', {exclude: x.c}]",
        "<<: *base",
        "silent: no"
    );

    public static Gen<string> Any => File(MapOf(Value));

    public static Gen<string> Sound =>
        File(SoundKey.ArrayUnique[0, 5].Select(keys => $"{{{string.Join(", ", keys)}}}"))
            .Select(text => "x-base: &base {dir: sub}\n" + text);

    private static Gen<string> MapOf(Gen<string> value) =>
        Gen.Select(Key, value)
            .Array[0, 3]
            .Select(entries =>
                $"{{{string.Join(", ", entries.DistinctBy(entry => entry.Item1).Select(entry => $"{entry.Item1}: {entry.Item2}"))}}}"
            );

    private static Gen<string> File(Gen<string> task) =>
        task.Array[1, 4]
            .Select(tasks => "tasks:\n" + string.Concat(tasks.Select((one, i) => $"  {(char)('a' + i)}: {one}\n")));
}
