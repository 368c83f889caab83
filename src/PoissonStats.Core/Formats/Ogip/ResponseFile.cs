using PoissonStats.Common;
using PoissonStats.Data.Responses;
using PoissonStats.Formats.Fits;
using PoissonStats.Numerics;

namespace PoissonStats.Formats.Ogip;

/// <summary>The content of an RMF or RSP file (OGIP 92-002).</summary>
/// <param name="Matrix">The sum of its matrix extensions.</param>
/// <param name="ChannelNumbers">The number of each channel.</param>
/// <param name="IncludesArea">Whether the elements are areas and not probabilities.</param>
internal sealed record ResponseFile(ResponseMatrix Matrix, double[] ChannelNumbers, bool IncludesArea)
{
    public long Bytes =>
        (4L * Matrix.RunStart[^1])
        + (8L * Matrix.RunChannel.Length)
        + (48L * (Matrix.EnergyLow.Length + ChannelNumbers.Length));

    public static bool IsMatrix(FitsUnit unit) =>
        unit.IsNamed("MATRIX") || unit.IsNamed("SPECRESP MATRIX") || unit.Header.Is("HDUCLAS2", "RSP_MATRIX");

    public static FitsTable? Bounds(FitsFile file) =>
        file.Tables.FirstOrDefault(unit => unit.IsNamed("EBOUNDS"))?.Table;

    public static ResponseFile Read(FileReference reference)
    {
        using Stream stream = InputFile.Open(reference.Path);
        var file = new FitsFile(stream, reference.Path);
        List<FitsUnit> matrices = reference.Select(file.Tables.Where(IsMatrix));
        List<FitsUnit> units = [.. matrices.Where((_, i) => reference.Number is null || reference.Number == i + 1)];
        if (units.Count == 0 || Bounds(file) is not { } bounds)
        {
            string missing = units.Count == 0 ? "MATRIX" : "EBOUNDS";
            throw new CountDataException(
                "NotAResponse",
                $"{reference}: there is no {missing} extension, so this is not a response.",
                Remedy.GiveMatrix
            );
        }

        var channels = EnergyGrid.Read(bounds, "E_MIN", "E_MAX");
        MatrixExtension[] parts = [.. units.Select(unit => new MatrixExtension(unit.Table, channels.Bins))];
        ResponseMatrix matrix = MatrixSum.Of(parts, channels);

        // Some files leave the CHANNEL column of EBOUNDS at 0.
        double[]? numbers = bounds.Find("CHANNEL")?.Numbers();
        if (numbers is null || !AreConsecutive(numbers))
        {
            numbers = [.. Enumerable.Range(0, channels.Bins).Select(i => parts[0].FirstChannel + i)];
        }

        return new(matrix, numbers, HoldsAreas(matrix));
    }

    private static bool AreConsecutive(double[] numbers) =>
        Enumerable.Range(0, numbers.Length).All(i => numbers[i] == numbers[0] + i);

    // Headers do not tell reliably, but probabilities cannot add up to much more than 1.
    private static bool HoldsAreas(ResponseMatrix matrix) => Array.Exists(matrix.Values, row => Spans.Sum(row) > 2);
}
