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

    /// <summary>A column of a type II table, with an array in each row.</summary>
    internal static FitsField Arrays(string name, params double[][] rows) => new(name, $"{rows[0].Length}D", rows);

    internal static FitsField Texts(string name, params string[] rows) =>
        new(name, "16A", [.. rows.Select(text => text.Select(c => (double)c).ToArray())]);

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

    /// <summary>Slices of 100 s from time 1000, with weights of 10, 20 and 40.</summary>
    internal static FitsWriter Slices()
    {
        FitsWriter file = Bounds();
        for (int slice = 0; slice < 3; slice++)
        {
            int start = 1000 + (100 * slice);
            (string, object)[] keywords =
            [
                ("RSP_NUM", slice + 1),
                ("TSTART", start),
                ("TSTOP", start + 100),
                ("TRIGTIME", 1100),
            ];
            file.Table("SPECRESP MATRIX", [.. Energies(1, 2, 3, 4, 5), .. Diagonal(10 << slice)], keywords);
        }

        return file;
    }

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
