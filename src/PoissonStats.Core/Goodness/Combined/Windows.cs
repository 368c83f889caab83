using PoissonStats.Numerics;

namespace PoissonStats.Goodness.Combined;

/// <summary>
/// Windows of neighbouring bins that slide by an eighth of their width. The widths double, from about the instrument's
/// resolution up to a quarter of the bins.
/// </summary>
internal sealed class Windows
{
    private const int StepsPerWidth = 8;

    private readonly int bins;

    public Windows(int bins, double resolution)
    {
        this.bins = bins;
        int widest = Math.Max(1, bins / 4);

        // A line shows best in a window of 1.2 FWHM, and one of the powers of 2 is within √2 of that.
        int narrowest = 1 << int.Log2((int)Math.Min(1.7 * resolution, widest));
        for (int width = narrowest; width <= widest; width *= 2)
        {
            int count = Blocks(Step(width)) - (width / Step(width)) + 1;
            Sets.Add(new(width, Count, count));
            Count += count;
        }
    }

    public List<WindowSet> Sets { get; } = [];

    public int Count { get; }

    /// <summary>The bins of a window.</summary>
    public Range Bins(int window)
    {
        WindowSet set = Sets.FindLast(set => set.First <= window)!;
        int first = (window - set.First) * Step(set.Width);
        return first..Math.Min(first + set.Width, bins);
    }

    /// <summary>
    /// A column's sum in every window. Sums of blocks, unlike differences of running sums, keep a faint tail's digits.
    /// </summary>
    public double[] Sum(double[] column)
    {
        double[] sums = new double[Count];
        double[] blocks = [.. column];
        int length = 1;
        foreach ((int width, int first, int count) in Sets)
        {
            for (; length < Step(width); length *= 2)
            {
                Halve(blocks.AsSpan(0, Blocks(length)));
            }

            for (int block = 0; block < width / length; block++)
            {
                Spans.AddScaled(sums.AsSpan(first, count), 1, blocks.AsSpan(block, count));
            }
        }

        return sums;
    }

    private static int Step(int width) => Math.Max(1, width / StepsPerWidth);

    private static void Halve(Span<double> blocks)
    {
        for (int i = 0; i < blocks.Length; i += 2)
        {
            blocks[i / 2] = blocks[i] + (i + 1 < blocks.Length ? blocks[i + 1] : 0);
        }
    }

    private int Blocks(int length) => (bins + length - 1) / length;
}

/// <summary>The windows of one width, numbered from First.</summary>
internal sealed record WindowSet(int Width, int First, int Count);
