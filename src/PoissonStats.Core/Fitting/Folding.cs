namespace PoissonStats;

/// <summary>The linear map from a model's bins to a dataset's: the response cut to the kept channels and summed over their groups.</summary>
internal sealed class Folding
{
    private readonly List<ModelBin> rows = [];
    private readonly List<int> firstRun = [0];
    private readonly List<(int Bin, double[] Weights)> runs = [];

    /// <summary>Maps onto the given groups of the dataset's channels, or of its bins where it has no channels.</summary>
    public Folding(CountData data, int[] groupStart)
    {
        Bins = groupStart.Length - 1;
        int[] binOf = new int[groupStart[^1]];
        for (int bin = 0; bin < Bins; bin++)
        {
            binOf.AsSpan(groupStart[bin]..groupStart[bin + 1]).Fill(bin);
        }

        (double Low, double High)[] channels = data.Response is null ? AddTable(data, binOf) : AddResponse(data, data.Response, binOf);
        Centers = [.. channels.Select(channel => 0.5 * (channel.Low + channel.High)).Order()];
        Axis = new(channels.Min(channel => channel.Low), channels.Max(channel => channel.High), rows.Select(row => row.Width).DefaultIfEmpty(1).Min());
    }

    public int Bins { get; }

    public AxisRange Axis { get; }

    /// <summary>The channels' centres on the model's axis, ascending.</summary>
    public double[] Centers { get; }

    public IReadOnlyList<ModelBin> Rows => rows;

    /// <summary>Whether the response's first energy bin starts at 0 and was shortened, since power laws diverge there.</summary>
    public bool StartsAtZero { get; private set; }

    /// <summary>The grouping that leaves every channel alone.</summary>
    public static int[] Singly(int channels) => [.. Enumerable.Range(0, channels + 1)];

    /// <summary>Returns the counts in each bin, then their derivative by each of the given parameters, from one pass over the matrix.</summary>
    public double[][] Fold(ModelExpression model, double[] values, int[] columns, ReadOnlySpan<(int Linked, int Input, double Slope)> chain)
    {
        double[][] result = NewColumns(columns.Length + 1);
        double[] derivatives = new double[values.Length];
        for (int row = 0; row < rows.Count; row++)
        {
            Array.Clear(derivatives);
            Spread(row, model.Evaluate(rows[row], values, derivatives), result[0]);
            foreach ((int linked, int input, double slope) in chain)
            {
                derivatives[input] += slope * derivatives[linked];
            }

            for (int c = 0; c < columns.Length; c++)
            {
                Spread(row, derivatives[columns[c]], result[c + 1]);
            }
        }

        return result;
    }

    /// <summary>The counts in each bin from one photon in every row: 0 where no model can reach.</summary>
    public double[] Reach()
    {
        double[] reach = new double[Bins];
        for (int row = 0; row < rows.Count; row++)
        {
            Spread(row, 1, reach);
        }

        return reach;
    }

    private double[][] NewColumns(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Bins])];

    private void Spread(int row, double amount, double[] target)
    {
        for (int run = firstRun[row]; amount != 0 && run < firstRun[row + 1]; run++)
        {
            (int bin, double[] weights) = runs[run];
            Spans.AddScaled(target.AsSpan(bin, weights.Length), amount, weights);
        }
    }

    private (double, double)[] AddTable(CountData data, int[] binOf)
    {
        ChannelSet? channels = data.Channels;
        (double[]? low, double[]? high, double[]? template) = channels is null ? (data.Low, data.High, data.Model) : (channels.Low, channels.High, channels.Model);
        for (int i = 0; i < binOf.Length; i++)
        {
            rows.Add(new(low?[i] ?? i + 0.5, high?[i] ?? i + 1.5, template?[i] ?? 0));
            runs.Add((binOf[i], [channels?.AreaScale?[i] ?? 1]));
            firstRun.Add(runs.Count);
        }

        return [.. rows.Select(row => (row.Low, row.High))];
    }

    private (double, double)[] AddResponse(CountData data, InstrumentResponse response, int[] binOf)
    {
        ResponseMatrix matrix = response.Matrix;
        int[] detector = data.Channels?.DetectorIndex ?? throw new CountDataException(
            "UnknownChannels", $"{data.Place()}: the bins are no longer tied to the response's channels. Import the spectrum again.");
        double exposure = data.Exposure is > 0 and double seconds ? seconds : throw new CountDataException(
            "MissingExposure", $"{data.Place()}: a fit through a response needs the exposure. Import it with -Exposure.");
        int[] kept = new int[matrix.ChannelLow.Length];
        Array.Fill(kept, -1);
        for (int i = 0; i < detector.Length; i++)
        {
            kept[detector[i]] = i;
        }

        double[] sums = new double[Bins];
        for (int e = 0; e < matrix.EnergyLow.Length; e++)
        {
            double area = exposure * (response.Area?[e] ?? 1);
            int first = Bins, last = -1;
            for (int run = matrix.FirstRun[e]; run < matrix.FirstRun[e + 1]; run++)
            {
                for (int k = matrix.RunStart[run], channel = matrix.RunChannel[run]; k < matrix.RunStart[run + 1]; k++, channel++)
                {
                    if (kept[channel] is >= 0 and int i)
                    {
                        sums[binOf[i]] += area * matrix.Values[k] * (data.Channels.AreaScale?[i] ?? 1);
                        (first, last) = (Math.Min(first, binOf[i]), Math.Max(last, binOf[i]));
                    }
                }
            }

            AddRuns(sums, first, last);
            if (runs.Count > firstRun[^1])
            {
                StartsAtZero |= matrix.EnergyLow[e] <= 0;
                rows.Add(new(matrix.EnergyLow[e] > 0 ? matrix.EnergyLow[e] : matrix.EnergyHigh[e] / 2, matrix.EnergyHigh[e]));
                firstRun.Add(runs.Count);
            }
        }

        return [.. detector.Select(channel => (matrix.ChannelLow[channel], matrix.ChannelHigh[channel]))];
    }

    // Moves each stretch of non-zero sums into a run, and leaves the sums clear.
    private void AddRuns(double[] sums, int first, int last)
    {
        for (int start = first; start <= last; start++)
        {
            int end = start;
            while (end <= last && sums[end] != 0)
            {
                end++;
            }

            if (end > start)
            {
                runs.Add((start, sums[start..end]));
                Array.Clear(sums, start, end - start);
                start = end;
            }
        }
    }
}
