using Xunit;

namespace Greeting.Tests;

public class GreeterTests
{
    [Fact]
    public void GreetsByName() => Assert.Equal("Hello, Ann", Greeter.Greet("Ann"));
}
