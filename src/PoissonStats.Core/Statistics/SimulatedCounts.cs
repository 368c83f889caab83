namespace PoissonStats;

/// <summary>One thread's buffers for draws from a plan's truth.</summary>
internal sealed class SimulatedCounts(SimulationPlan plan, double scatter)
{
    private readonly double[] means = new double[plan.Source.Length];

    public double[] Counts { get; } = new double[plan.Source.Length];

    /// <summary>Empty where the plan has no background.</summary>
    public double[] Background { get; } = new double[plan.Background?.Length ?? 0];

    public void Fill(RandomStream random)
    {
        // Log-normal factors of mean 1 and standard deviation `scatter` keep every mean positive.
        double sigma = Math.Sqrt(Math.Log(1 + (scatter * scatter)));
        for (int i = 0; i < means.Length; i++)
        {
            double source = scatter > 0 ? plan.Source[i] * Math.Exp(sigma * (random.NextNormal() - (sigma / 2))) : plan.Source[i];
            means[i] = plan.Background is null ? source : source + (plan.BackgroundScale![i] * plan.Background[i]);
        }

        Draw(random, plan.TotalCounts, means, Counts);
        if (plan.Background is not null)
        {
            Draw(random, plan.TotalCounts is null ? null : plan.TotalBackgroundCounts, plan.Background, Background);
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
