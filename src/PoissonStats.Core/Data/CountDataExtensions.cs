namespace PoissonStats.Data;

/// <summary>What the statistics ask of a dataset whose optional columns may be absent.</summary>
internal static class CountDataExtensions
{
    /// <summary>A bin's lower edge. Bins without edges are 1 wide, and centred on their number from 1.</summary>
    public static double LowEdge(this CountData data, int bin) => data.Low?[bin] ?? bin + 0.5;

    public static double HighEdge(this CountData data, int bin) => data.High?[bin] ?? bin + 1.5;

    /// <summary>What every test of C must say of the way the model was fitted.</summary>
    public static string[] CaveatsOnC(this CountData data) =>
        data.Fit is { ByChi2: true } ? ["The model was fitted by χ², but a test of C assumes a fit by C."] : [];

    /// <summary>Whether the data were fitted by χ² and are not counts, so that only χ² can judge them.</summary>
    public static bool NeedsChi2(this CountData data) =>
        data.Fit is { ByChi2: true } && !DataChecks.HasWholeCounts(data);

    /// <summary>
    /// Requires whole counts that the model, with the background if there is one, could have produced.
    /// </summary>
    public static void RequireCounts(this CountData data) =>
        _ = data.BackgroundCounts is null
            ? DataChecks.RequirePoisson(data)
            : DataChecks.RequirePoissonWithBackground(data);
}
