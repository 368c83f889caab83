using PoissonStats.Common;
using PoissonStats.Numerics;
using static PoissonStats.Common.Text;

namespace PoissonStats.Formats.Ogip;

/// <summary>Finds a spectrum's channels among those of its response or background.</summary>
internal static class ChannelMatch
{
    /// <summary>By position if both have all the channels of one detector, else by number.</summary>
    /// <param name="spectrum">The spectrum.</param>
    /// <param name="numbers">The other's channel numbers, which rise.</param>
    /// <param name="detector">The other's DETCHANS, if it has one.</param>
    /// <param name="other">The other's file.</param>
    /// <param name="warnings">Receives any doubt about the numbering.</param>
    public static int[] Positions(
        OgipSpectrum spectrum,
        double[] numbers,
        double? detector,
        FileReference other,
        List<string> warnings
    )
    {
        double? declared = spectrum.Detector;
        bool sameDetector = declared is null || declared == (detector ?? numbers.Length);
        if (numbers.Length == spectrum.Length)
        {
            double[] own = spectrum.ListedChannels() ?? numbers;
            bool isPart = (declared ?? detector) > numbers.Length;
            double offset = own[0] - numbers[0];
            bool inStep = !Columnwise.Difference(own, numbers).AsSpan().ContainsAnyExcept(offset);

            // A background cut to the same channels need not repeat DETCHANS.
            bool isSameCut = inStep && offset == 0 && detector is null;
            if (isSameCut || (sameDetector && !isPart))
            {
                if (!inStep || Math.Abs(offset) > 1)
                {
                    warnings.Add(
                        Invariant(
                            $"The channels are numbered {own[0]} to {own[^1]}, but in {Path.GetFileName(other.Path)} "
                                + $"{numbers[0]} to {numbers[^1]}. They are matched in their order."
                        )
                    );
                }

                return [.. Enumerable.Range(0, own.Length)];
            }
        }

        return ByNumber(spectrum, numbers, sameDetector, other, warnings);
    }

    private static int[] ByNumber(
        OgipSpectrum spectrum,
        double[] numbers,
        bool sameDetector,
        FileReference other,
        List<string> warnings
    )
    {
        double[] own = spectrum.ChannelNumbers();
        int[] positions = Array.ConvertAll(own, number => Array.BinarySearch(numbers, number));
        if (!sameDetector || positions.Min() < 0)
        {
            string declared = spectrum.Text("DETCHANS") ?? "absent";
            throw new CountDataException(
                "ChannelMismatch",
                $"{spectrum.Place}: its {Plural.Of(own.Length, "channel")} ({own[0]} to {own[^1]}; DETCHANS is "
                    + $"{declared}) cannot be matched to the {numbers.Length} ({numbers[0]} to {numbers[^1]}) of "
                    + $"{other}. Use the files made for this spectrum."
            );
        }

        double? origin = spectrum.Unit.Table.Find("CHANNEL")?.Minimum;
        bool isWhole = numbers.Length == (spectrum.Detector ?? numbers.Length);
        if (isWhole && origin + numbers[0] == 1)
        {
            warnings.Add(
                Invariant(
                    $"The channels count from {origin}, but in {Path.GetFileName(other.Path)} from {numbers[0]}. "
                        + $"They are matched by number, which may be off by one."
                )
            );
        }

        return positions;
    }
}
