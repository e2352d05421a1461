using NJsonSchema;
using Snab.Core.Diagnostics;
using Snab.Core.Loading.Schema;
using Snab.Core.Yaml;

namespace Snab.Tests.Loading;

public class SchemaTests
{
    [Fact]
    public async Task The_mapped_schema_judges_like_the_one_that_NJsonSchema_reads()
    {
        var read = await JsonSchema.FromJsonAsync(
            await File.ReadAllTextAsync(
                Repository.PathOf("schema/snab.schema.json"),
                TestContext.Current.CancellationToken
            ),
            TestContext.Current.CancellationToken
        );
        var verdicts = new HashSet<bool>();
        foreach (var text in Seeded.Take(RandomFiles.Any, 400))
        {
            var json = SchemaCheck.ToJson(YamlReader.Read(new SourceFile("f", text), []));
            var errors = read.Validate(json).Select(error => error.ToString()).ToList();
            Assert.Equal(errors, SnabSchema.Root.Validate(json).Select(error => error.ToString()));
            verdicts.Add(errors.Count == 0);
        }
        Assert.Equal(2, verdicts.Count);
    }

    [Fact]
    public void One_task_of_each_shape_is_enough_for_the_verdict()
    {
        foreach (var text in Seeded.Take(RandomFiles.Any, 400))
        {
            var root = (YamlMap)YamlReader.Read(new SourceFile("f", text), []);
            var thin = new TaskShapes(SnabSchema.RestrictedKeys).Thin(root);
            Assert.Equal(
                SnabSchema.Root.Validate(SchemaCheck.ToJson(root)).Count == 0,
                SnabSchema.Root.Validate(SchemaCheck.ToJson(thin)).Count == 0
            );
        }
    }
}
