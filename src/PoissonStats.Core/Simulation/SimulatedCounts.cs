using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>One thread's buffers for draws from a truth.</summary>
internal sealed class SimulatedCounts(SimulationTruth truth, double scatter)
{
    private readonly double[] means = new double[truth.Source.Length];

    public double[] Counts { get; } = new double[truth.Source.Length];

    /// <summary>Empty where the truth has no background.</summary>
    public double[] Background { get; } = new double[truth.Background?.Length ?? 0];

    public void Fill(RandomStream random)
    {
        // Log-normal factors of mean 1 and standard deviation `scatter` keep every mean positive.
        double sigma = Math.Sqrt(Math.Log(1 + (scatter * scatter)));
        for (int i = 0; i < means.Length; i++)
        {
            double source =
                scatter > 0 ? truth.Source[i] * Math.Exp(sigma * (random.NextNormal() - (sigma / 2))) : truth.Source[i];
            means[i] = truth.Background is null ? source : source + (truth.BackgroundScale![i] * truth.Background[i]);
        }

        Draw(random, truth.TotalCounts, means, Counts);
        if (truth.Background is not null)
        {
            Draw(random, truth.TotalCounts is null ? null : truth.TotalBackgroundCounts, truth.Background, Background);
        }
    }

    private static void Draw(RandomStream random, double? total, double[] means, double[] counts)
    {
        if (total is null)
        {
            Sampling.Poisson(random, means, counts);
        }
        else
        {
            Sampling.Multinomial(random, total.Value, means, counts);
        }
    }
}
