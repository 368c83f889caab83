namespace PoissonStats.Calibration;

/// <summary>What one method did in one cell. Every rate is over all trials, judged or not.</summary>
/// <param name="SilentHits">The hits that came without a warning.</param>
internal sealed record Row(
    string Section,
    Scenario Cell,
    string Method,
    Rate Hits,
    Rate HitsAtOnePercent,
    Rate HitsAtOnePerMille,
    Rate SilentHits,
    Rate Warned,
    Rate Unjudged
)
{
    /// <summary>Runs the trials of a cell and counts their outcomes, one row for each method.</summary>
    /// <remarks>Each trial has its own random stream, so the threads cannot change the result.</remarks>
    public static Row[] Measure(
        string section,
        Scenario cell,
        IReadOnlyList<string> methods,
        int trials,
        Func<RandomStream, Outcome[]> trial
    )
    {
        long seed = cell.Seed();
        var outcomes = new Outcome[trials][];
        Parallel.For(0, trials, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
            outcomes[i] = trial(new RandomStream(seed, i))
        );

        Rate Share(int method, Outcome with, Outcome without = Outcome.None) =>
            new(outcomes.Count(outcome => (outcome[method] & (with | without)) == with), trials);

        return
        [
            .. methods.Select(
                (name, method) =>
                    new Row(
                        section,
                        cell,
                        name,
                        Share(method, Outcome.Hit),
                        Share(method, Outcome.HitAtOnePercent),
                        Share(method, Outcome.HitAtOnePerMille),
                        Share(method, Outcome.Hit, without: Outcome.Warned),
                        Share(method, Outcome.Warned),
                        Share(method, Outcome.Unjudged)
                    )
            ),
        ];
    }
}
