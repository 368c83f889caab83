using PoissonStats.Numerics;
using PoissonStats.Significance;

namespace PoissonStats.Tests;

public class StatedProbabilityTests
{
    [Fact]
    public void LooksNoFurtherThanAnExactPValue()
    {
        Probability p = StatedProbability.FromPValue(1e-300, "PValue", _ => throw new InvalidOperationException());
        Assert.Equal(-300, p.Log10, 10);
    }

    [Theory]
    [InlineData(0, "PValue")]
    [InlineData(1e-320, "GlobalPValue")]
    public void PrefersTheLogarithmWhereThePValueUnderflowed(double pValue, string name)
    {
        Probability p = StatedProbability.FromPValue(pValue, name, other => other == "Log10" + name ? -500 : 3);
        Assert.Equal(-500, p.Log10, 10);
    }

    [Theory]
    [InlineData("PValue", "Sigma")]
    [InlineData("GlobalPValue", "GlobalSigma")]
    public void FallsBackOnTheSigma(string name, string sigma) =>
        Assert.Equal(50, StatedProbability.FromPValue(0, name, other => other == sigma ? 50 : null).Sigma, 9);

    [Theory]
    [InlineData(0, null, "PValue is 0")]
    [InlineData(-1, -500.0, "PValue is -1")]
    [InlineData(0, 2.0, "Log10PValue is 2")]
    public void RefusesWhatIsNoProbability(double pValue, double? beside, string message)
    {
        var fault = Assert.Throws<ArgumentException>(() => StatedProbability.FromPValue(pValue, "PValue", _ => beside));
        Assert.StartsWith(message, fault.Message);
    }

    [Fact]
    public void RefusesASigmaBeyondTheLimit() =>
        Assert.Throws<ArgumentException>(() => StatedProbability.FromSigma(-1e101, "Sigma"));
}
