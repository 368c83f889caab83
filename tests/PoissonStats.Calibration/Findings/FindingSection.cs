namespace PoissonStats.Calibration;

/// <summary>One number of the study: a rate in percent with its binomial error, or a value without one.</summary>
internal sealed record Finding(string Scene, string Measure, double Value, int Trials, double? Error = null)
{
    public static Finding Rate(object scene, string measure, int hits, int trials)
    {
        var rate = new Rate(hits, trials);
        return new($"{scene}", measure, 100 * rate.Value, trials, 100 * rate.Error);
    }
}

/// <summary>A part of the study whose results are rows of calibration-scenes.csv.</summary>
/// <param name="Name">Its name on the command line and in the CSV.</param>
/// <param name="Method">What is drawn, fitted and counted.</param>
internal sealed record FindingSection(string Name, string Method, Func<IEnumerable<Finding>> Run)
{
    /// <summary>Runs trials on all cores, each with its own random stream. One that is refused gives null.</summary>
    public static T?[] Trials<T>(long seed, int trials, Func<RandomStream, T> trial)
        where T : struct
    {
        var results = new T?[trials];
        Chunks.For(trials, threads: 0, i =>
        {
            try
            {
                results[i] = trial(new RandomStream(seed, i));
            }
            catch (CountDataException)
            {
                results[i] = null;
            }
        });
        return results;
    }

    /// <summary>The share of trials whose p-value is under the level. One that is refused counts as no alarm.</summary>
    public static Finding Rejected(object scene, string measure, double?[] pValues, double level) =>
        Finding.Rate(scene, measure, pValues.Count(p => p < level), pValues.Length);

    /// <summary>The share of trials that raise an alarm at 5%.</summary>
    public static Finding Alarms(
        object scene,
        string measure,
        long seed,
        int trials,
        Func<RandomStream, Outcome> trial
    ) =>
        Finding.Rate(
            scene,
            measure,
            Trials(seed, trials, trial).Count(each => each?.HasFlag(Outcome.Hit) == true),
            trials
        );
}
