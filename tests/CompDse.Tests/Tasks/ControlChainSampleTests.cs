namespace CompDse.Tests;

public class ControlChainSampleTests
{
    [Fact]
    public void The_sample_meets_its_requirements_and_its_committed_baseline()
    {
        var program = Path.Combine(AppContext.BaseDirectory, "ControlChain.dll");

        var outcome = Shell.Run(".", "dotnet", program, "--baseline", Repository.At("samples/ControlChain/baseline"));

        Assert.Contains("all checks passed", outcome.Succeeded().Output);
    }
}
