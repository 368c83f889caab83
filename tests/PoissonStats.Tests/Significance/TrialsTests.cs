namespace PoissonStats.Tests;

public class TrialsTests
{
    [SharedFact]
    public void MatchesBinomialSumsAt700Digits()
    {
        foreach (var row in Shared.Reference("trials.csv"))
        {
            TrialsResult result = Trials.FromLocal(
                row.Number("PValue"),
                row.Number("Trials"),
                (int)row.Number("AtLeast")
            );
            Near.Relative(row.Number("GlobalPValue"), result.GlobalPValue, 1e-9, string.Join(' ', row.Values));
        }
    }

    // Bonamente (2019), Tables 3 to 5, printed to four decimals.
    [Theory]
    [InlineData(0.32, 5, 1, 0.8546)]
    [InlineData(0.045, 40, 1, 0.8415)]
    [InlineData(0.003, 100, 1, 0.2595)]
    [InlineData(0.001, 1000, 1, 0.6323)]
    [InlineData(0.32, 2, 2, 0.1024)]
    [InlineData(0.003, 100, 2, 0.0367)]
    [InlineData(0.0001, 1000, 2, 0.0047)]
    [InlineData(0.1, 20, 3, 0.3231)]
    [InlineData(0.003, 1000, 3, 0.5771)]
    public void MatchesThePapersTables(double p, double trials, int k, double printed) =>
        Assert.Equal(printed, Trials.FromLocal(p, trials, k).GlobalPValue, 5e-5);

    // Table 6, in percent.
    [Theory]
    [InlineData(0.003, 20, 2.88)]
    [InlineData(0.003, 1000, 215.64)]
    [InlineData(0.0001, 300, 1.50)]
    public void GivesTheErrorOfTheShortcut(double p, double trials, double printed) =>
        Assert.Equal(printed, 100 * Trials.FromLocal(p, trials).ApproximationError.Value, 0.005);

    [Theory]
    [InlineData(11, 4.7)]
    [InlineData(22, 4.6)]
    public void LowersThePapersLine(double trials, double printed) =>
        Assert.Equal(printed, Trials.AtLeast(Probability.FromSigma(5.2), trials, 1).Sigma, 0.05);

    [Fact]
    public void TakesFractionalTrialsAndUnderflowingProbabilities()
    {
        // I_p(2, b) = 1 − (1 − p)ᵇ(1 + bp), and C(N, k)pᵏ for a tiny p.
        Near.Relative(1 - (Math.Pow(0.9, 2.5) * 1.25), Trials.FromLocal(0.1, 3.5, 2).GlobalPValue, 1e-12);
        Near.Relative(Math.Log10(120) - 900, Trials.FromLocal(1e-300, 10, 3).Log10GlobalPValue, 1e-14);
    }

    [Fact]
    public void IsMonotoneAndInverts()
    {
        var random = new Random(1);
        for (int i = 0; i < 300; i++)
        {
            int k = random.Next(1, 30);
            double trials = k + Math.Pow(10, (8 * random.NextDouble()) - 1),
                p = Math.Pow(10, -12 * random.NextDouble()) * k / trials;
            TrialsResult result = Trials.FromLocal(p, trials, k);
            Assert.InRange(result.GlobalPValue, 0, 1);
            Assert.True(Trials.FromLocal(0.99 * p, trials, k).Log10GlobalPValue < result.Log10GlobalPValue);
            Assert.True(Trials.FromLocal(p, 1.01 * trials, k).Log10GlobalPValue > result.Log10GlobalPValue);
            Near.Relative(p, Trials.FromGlobal(Trials.AtLeast(Probability.Of(p), trials, k), trials, k).PValue, 1e-10);
        }
    }

    [Fact]
    public void ExactlyIsTheStepBetweenTails()
    {
        TrialsResult two = Trials.FromLocal(0.045, 40.5, 2);
        Near.Relative(two.GlobalPValue - Trials.FromLocal(0.045, 40.5, 3).GlobalPValue, two.ExactlyProbability, 1e-12);
        Assert.Equal(1, Trials.FromLocal(1, 3, 3).ExactlyProbability, 1e-15);
        Assert.Equal(0, Trials.FromLocal(1, 4, 3).ExactlyProbability);
    }

    [Theory]
    [InlineData(0, 10, 1)]
    [InlineData(1.5, 10, 1)]
    [InlineData(double.NaN, 10, 1)]
    [InlineData(0.1, 0.5, 1)]
    [InlineData(0.1, 2, 3)]
    [InlineData(0.1, 2, 0)]
    public void RefusesWhatCannotBe(double p, double trials, int k) =>
        Assert.Throws<ArgumentException>(() => Trials.FromLocal(p, trials, k));

    [Fact]
    public void CountsOverlapsAndExclusionsOnce()
    {
        Assert.Equal(20, ResolutionElements.InRange(0.05, [21, 22]));
        Assert.Equal(1, ResolutionElements.InRange(5, [21, 22]));
        Assert.Equal(11, ResolutionElements.InRange(1, [0, 10, 5, 15], [2, 4, 3, 5, 14, 30]));
        Assert.Equal(216, ResolutionElements.ForLines(0.05, [21.6], [0, 0.5]));
        Assert.Equal(8, ResolutionElements.ForLines(1, [10, 12], [0, 0.5]));
        Assert.Throws<ArgumentException>(() => ResolutionElements.InRange(1, [0, 10], [0, 6, 5, 10]));
        Assert.Throws<ArgumentException>(() => ResolutionElements.InRange(1, [10, 0]));
        Assert.Throws<ArgumentException>(() => ResolutionElements.InRange(1, [0, 1, 2]));
    }

    // Section 6.2: two lines at six fixed redshifts, one of which falls on Galactic O VII.
    [Fact]
    public void CountsThePapersElevenTrials()
    {
        double[] redshifts =
        [
            0.041,
            0.041,
            0.059,
            0.059,
            0.0911,
            0.0911,
            0.1337,
            0.1337,
            0.1385,
            0.1385,
            0.1734,
            0.1734,
        ];
        Assert.Equal(11, ResolutionElements.ForLines(0.05, [21.6, 18.97], redshifts, [21.575, 21.625]));
    }
}
