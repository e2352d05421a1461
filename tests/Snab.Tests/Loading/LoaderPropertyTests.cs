using System.Collections;
using CsCheck;
using Snab.Core.Diagnostics;
using Snab.Core.Loading;
using Snab.Core.Loading.Imports;
using Snab.Core.Model;
using Snab.Core.Platform;

namespace Snab.Tests.Loading;

public class LoaderPropertyTests
{
    [Theory]
    [InlineData("schema_version: 1\n")]
    [InlineData("version: 3\n")]
    public void A_cached_model_equals_a_fresh_one(string header)
    {
        using var folder = new TempFolder();
        var texts = Seeded.Take(RandomFiles.Sound, 60).Distinct().ToList();
        foreach (var text in texts)
            Assert.Equal(
                Dump(Load(header + text, new UserCache(null))),
                Dump(LoadTwice(header + text, new UserCache(folder.PathOf("snab/cache"))))
            );
        Assert.Equal(texts.Count, Directory.GetFiles(folder.PathOf("snab/cache")).Length);
    }

    [Fact]
    public void A_cache_entry_with_any_byte_changed_reads_as_absent()
    {
        using var folder = new TempFolder();
        var (cache, text) = (new UserCache(folder.PathOf("snab/cache")), "schema_version: 1\ntasks: {a: [\"x\\ty\"]}");
        var expected = Dump(Load(text, cache));
        var entry = Directory.GetFiles(folder.PathOf("snab/cache")).Single();
        var sound = File.ReadAllBytes(entry);
        for (var i = 0; i < sound.Length; i++)
        {
            File.WriteAllBytes(entry, i % 4 == 0 ? sound[..i] : [.. sound[..i], (byte)~sound[i], .. sound[(i + 1)..]]);
            Assert.Equal(expected, Dump(Load(text, cache)));
        }
    }

    [Theory]
    [InlineData("schema_version: 1\n")]
    [InlineData("")]
    [InlineData("version: 3\n")]
    public void Any_file_loads_or_is_refused_with_a_place(string header)
    {
        var mangled = Gen.Select(
            RandomFiles.Any,
            Gen.Int[0, 400],
            Gen.OneOf(
                "",
                "",
                "",
                ":",
                "\t",
                "'",
                "\"",
                "{",
                "]",
                "\n",
                "&a ",
                "*a",
                "- ",
                "? ",
                "!x ",
                "\0",
                "|\n",
                "#"
            )
        );
        var outcomes = new HashSet<bool>();
        foreach (var (text, at, slip) in Seeded.Take(mangled, 700))
        {
            var failure = Record.Exception(() => Load(header + text.Insert(at % text.Length, slip), cache: null));
            Assert.True(
                failure is null
                    || (failure is SnabException known && known.Diagnostics.All(fault => fault.Span.File is not null)),
                $"{text.Insert(at % text.Length, slip)}\n{failure}"
            );
            outcomes.Add(failure is null);
        }
        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void The_Makefile_reader_finds_a_target_after_any_text()
    {
        var noise = Seeded.Text(
            30,
            "a",
            " ",
            ":",
            "=",
            "\\",
            "\n",
            "\t",
            "#",
            "##",
            "$(",
            ")",
            "%",
            ";",
            ".PHONY",
            "ifeq",
            "&",
            "é"
        );
        foreach (var text in Seeded.Take(noise, 3000))
        {
            var targets = MakefileTargets.Read(new SourceFile("Makefile", text + "\n\nlast: a ## Help\n"));
            Assert.Equal(("last", "Help"), (targets[^1].Name, targets[^1].Description));
            Assert.DoesNotContain(targets, target => target.Name.AsSpan().ContainsAny("\n%$="));
        }
    }

    private static Bundle Load(string text, UserCache? cache) =>
        new BundleLoader(cache).Load(new SourceFile(Path.GetFullPath("file.yml"), text), FileFormat.Snabfile);

    private static Bundle LoadTwice(string text, UserCache cache)
    {
        Load(text, cache);
        return Load(text, cache);
    }

    // Records compare their lists by identity, so the model is compared as text.
    private static string Dump(object? value) =>
        value switch
        {
            null or string or Enum or bool or int or long or double or char or TimeSpan =>
                $"{value?.GetType().Name}({value})",
            SourceSpan span => $"{span.Start}+{span.Length}",
            IEnumerable items => $"[{string.Join(',', items.Cast<object?>().Select(Dump))}]",
            _ =>
                $"{value.GetType().Name}{{{string.Join(',', value.GetType().GetProperties().Where(p => !p.GetMethod!.IsStatic).Select(p => $"{p.Name}={Dump(p.GetValue(value))}"))}}}",
        };
}
