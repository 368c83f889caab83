using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;

namespace PoissonStats.Benchmarks;

/// <summary>The inner loops of the core. Each returns a number that a peer's result can check.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private readonly double[] counts = Read("counts.f64"),
        model = Read("model.f64");
    private readonly FoldedModel powerLaw;

    public Kernels()
    {
        CountData spectrum = CountDataReader.Read(
            Path.Combine(Folder, "spectrum.pi"),
            new ImportOptions { Range = (0.5, 7) }
        )[0];
        powerLaw = new(new("powerlaw"), new(spectrum));
    }

    internal static string Folder { get; set; } = "";

    [Benchmark]
    public double OneThread() => Deviance.Sum(counts, model, threads: 1);

    [Benchmark]
    public double TwoThreads() => Deviance.Sum(counts, model, threads: 2);

    [Benchmark]
    public double Moments() => CashKernel.Measure(counts, model, new Legendre(model, 2), threads: 2).CStat;

    [Benchmark]
    public double Fold() => Spans.Sum(powerLaw.Fold([1, 2, 1], [0, 1], [])[0]);

    private static double[] Read(string name) =>
        MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Path.Combine(Folder, name))).ToArray();
}
