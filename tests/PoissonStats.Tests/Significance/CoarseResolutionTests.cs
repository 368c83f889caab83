using PoissonStats.Significance;

namespace PoissonStats.Tests;

public class CoarseResolutionTests
{
    [Fact]
    public void WarnsOfAResolutionBeyondTheSearch()
    {
        Assert.StartsWith("Resolution (50) exceeds SearchRange (6)", CoarseResolution.InRange(50, [1, 2, 5, 7]));
        Assert.StartsWith("Resolution (50) exceeds RestWavelength (21.6)", CoarseResolution.ForLines(50, [19, 21.6]));
    }

    [Fact]
    public void AllowsOneElementAndAFixedPosition()
    {
        Assert.Null(CoarseResolution.InRange(0.2, [0.1, 0.3]));
        Assert.Null(CoarseResolution.InRange(0.2, [6.4, 6.4]));
        Assert.Null(CoarseResolution.ForLines(0.02, [21.6]));
    }
}
