using PoissonStats.Data;
using PoissonStats.Data.Responses;

namespace PoissonStats;

/// <summary>
/// Fits and judges a made-up spectrum on another core, while PowerShell binds the first command and that reads its
/// files. Vector kernels and generics over value types cannot be precompiled, and compiling is most of a first fit.
/// </summary>
internal static class WarmUp
{
    private const int Bins = 32;

    private static int imports;

    public static void Start()
    {
        if (Environment.ProcessorCount == 1 || Interlocked.Increment(ref imports) > 1)
        {
            return;
        }

        new Thread(TryRun) { IsBackground = true, Name = "PoissonStats warm-up" }.Start();
    }

    private static void TryRun()
    {
        try
        {
            Run();
        }
        catch (Exception)
        {
            // Uncaught, it would end the shell. A real fit reports the same fault, if it meets it.
        }
    }

    private static CombinedResult Run() => CombinedTest.Run(new CountFitter("wabs*powerlaw").Fit(Spectrum()).Fitted[0]);

    // A falling spectrum with some scatter, a background and a diagonal response.
    private static CountData Spectrum()
    {
        int[] starts = [.. Enumerable.Range(0, Bins + 1)];
        int[] channels = starts[..Bins];
        double[] low = Array.ConvertAll(channels, c => 0.5 + (0.25 * c));
        double[] high = Array.ConvertAll(channels, c => 0.75 + (0.25 * c));
        double[] counts = Array.ConvertAll(channels, c =>
            Math.Round(900.0 * (c + 1) / ((c + 2) * (c + 2))) + (c * c % 7)
        );
        double[] background = Array.ConvertAll(channels, c => 20.0 + (c % 7));
        double[] scale = Array.ConvertAll(channels, _ => 0.1);
        var matrix = new ResponseMatrix
        {
            EnergyLow = low,
            EnergyHigh = high,
            ChannelLow = low,
            ChannelHigh = high,
            FirstRun = starts,
            RunChannel = channels,
            RunStart = starts,
            Values = Array.ConvertAll<int, float[]>(channels, _ => [1]),
        };
        return new(counts)
        {
            Low = low,
            High = high,
            Unit = "keV",
            Exposure = 1000,
            BackgroundCounts = background,
            BackgroundScale = scale,
            Response = new(matrix, Area: null),
            Channels = new()
            {
                Counts = counts,
                GroupStart = starts,
                Rule = new(GroupingKind.None),
                Low = low,
                High = high,
                DetectorIndex = channels,
                BackgroundCounts = background,
                BackgroundScale = scale,
            },
        };
    }
}
