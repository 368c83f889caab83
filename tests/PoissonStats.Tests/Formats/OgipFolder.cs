namespace PoissonStats.Tests;

/// <summary>A temporary folder, and the parts of a four-channel observation (1 to 5 keV) to write into it.</summary>
public abstract class OgipFolder : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("ogip [é] ").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static FitsField Field(string name, params double[] values) => FitsField.Of(name, "D", values);

    internal static FitsField[] Counts(params double[] counts) =>
        [FitsField.Of("CHANNEL", "J", [.. counts.Select((_, i) => i + 1.0)]), Field("COUNTS", counts)];

    internal static FitsField[] Energies(params double[] edges) =>
        [Field("ENERG_LO", edges[..^1]), Field("ENERG_HI", edges[1..])];

    /// <summary>Each energy bin puts the weight into the channel at its own position.</summary>
    internal static FitsField[] Diagonal(double weight = 1, double first = 1) =>
        [
            Field("N_GRP", 1, 1, 1, 1),
            Field("F_CHAN", first, first + 1, first + 2, first + 3),
            Field("N_CHAN", 1, 1, 1, 1),
            Field("MATRIX", weight, weight, weight, weight),
        ];

    internal static FitsWriter Bounds(params double[] numbers) =>
        new FitsWriter().Table(
            "EBOUNDS",
            [
                Field("CHANNEL", numbers.Length > 0 ? numbers : [1, 2, 3, 4]),
                Field("E_MIN", 1, 2, 3, 4),
                Field("E_MAX", 2, 3, 4, 5),
            ]
        );

    internal static FitsWriter Rmf(double weight = 1) =>
        Bounds().Table("MATRIX", [.. Energies(1, 2, 3, 4, 5), .. Diagonal(weight)]);

    internal static FitsWriter Arf(params double[] edges) =>
        new FitsWriter().Table(
            "SPECRESP",
            [.. Energies(edges), Field("SPECRESP", [.. edges.Skip(1).Select((_, i) => 10.0 * (i + 1))])]
        );

    internal static FitsWriter Pha(FitsField[] fields, params (string, object)[] keywords) =>
        new FitsWriter().Table("SPECTRUM", fields, [("EXPOSURE", 100), .. keywords]);

    internal static CountDataException Fails(string errorId, Func<object> action)
    {
        var error = Assert.Throws<CountDataException>(action);
        Assert.Equal(errorId, error.ErrorId);
        return error;
    }

    internal static double[][] Dense(ResponseMatrix matrix) =>
        [
            .. matrix.EnergyLow.Select(
                (_, e) =>
                {
                    double[] row = new double[matrix.ChannelLow.Length];
                    for (int run = matrix.FirstRun[e]; run < matrix.FirstRun[e + 1]; run++)
                    {
                        for (int v = 0; v < matrix.Run(e, run).Length; v++)
                        {
                            row[matrix.RunChannel[run] + v] += matrix.Run(e, run)[v];
                        }
                    }

                    return row;
                }
            ),
        ];

    internal string Write(string name, FitsWriter file) => Write(name, file.Bytes);

    internal string Write(string name, byte[] bytes)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    internal CountData Import(FitsWriter spectrum, ImportOptions options = null) =>
        CountDataReader.Read(Write("a.pha", spectrum), options).Single();
}
