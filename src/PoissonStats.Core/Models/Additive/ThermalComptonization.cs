using System.Numerics;
using PoissonStats.Common;
using PoissonStats.Numerics;

namespace PoissonStats.Models.Additive;

internal sealed class ThermalComptonization()
    : LatticeDensity(
        "nthcomp",
        "Norm times the solution of Kompaneets' equation at E (1 + Redshift), scaled to 1 at an observed 1 keV. "
            + "The seed photons are a black body of kT_bb, or with inp_type 1 a disc",
        Own
    )
{
    private const int Gamma = 0;
    private const int Electrons = 1;
    private const int Seed = 2;
    private const int SeedType = 3;
    private const int Redshift = 4;
    private const double CoarseAbove = 1000;

    private static readonly RecentlyUsed<(double Temperature, bool IsDisk), SeedPhotons> Seeds = new(capacity: 4);

    private static readonly ParameterDefinition[] Own =
    [
        new("Gamma", ParameterKind.Shape)
        {
            Default = 1.7,
            Limits = ParameterLimits.Between(1.001, 10),
            Domain = new(1.0001, 20, "the spectrum is computed for indices from 1.0001 to 20"),
            Start = (_, _, share) => 1 + ParameterStarts.Between(0.25, 3, share),
        },
        ThermalParameters.Temperature("kT_e", 100, 0.1, 1000) with
        {
            Domain = new(0.02, 1e4, "the spectrum is computed for electrons of 0.02 to 10000 keV"),
            Start = (axis, _, share) => ParameterStarts.Between(axis.High / 50, 10 * axis.High, share),
        },
        ThermalParameters.Temperature("kT_bb", 0.1, 1e-3, 10) with
        {
            FrozenAt = 0.1,
            Domain = new(1e-5, 100, "the spectrum is computed for seed photons of 1e-5 to 100 keV"),
            Start = ThermalParameters.Seed,
        },
        new("inp_type", ParameterKind.Setting, "0/1", FrozenAt: 0) { Limits = ParameterLimits.Between(0, 1) },
        ParameterDefinition.Redshift,
        ParameterDefinition.Norm,
    ];

    public override string Source => "Zdziarski et al. 1996; Zycki et al. 1999";

    public override string Difference =>
        "It is within 0.4% of XSPEC below 5 kT_e, and about 5% above it at 10 kT_e. XSPEC ends the spectrum and the "
        + "seed photons at 40 kT_e; here both go on. Below 400 keV and 10 kT_e the equation is solved to about 0.1% "
        + "for a Gamma up to 3, and at worst to about 10% in the far tail of a Gamma of 10.";

    // Under absorption, a fit may settle with the cutoff far beyond the data.
    public override bool IsRugged => true;

    public override string? Conflict(ReadOnlySpan<double> p) =>
        p[SeedType] is 0 or 1 or double.NaN
            ? null
            : Text.Invariant($"inp_type is {p[SeedType]}, but must be 0 for a black body or 1 for a disc.");

    public override string? Caveat(ComponentUse use)
    {
        double[] p = use.Values;
        if (p[Seed] > p[Electrons])
        {
            return Text.Invariant(
                $"The seed photons of {use.Label} ({p[Seed]:G3} keV) are hotter than its electrons "
                    + $"({p[Electrons]:G3} keV), so Gamma is not its slope, and XSPEC's model would differ."
            );
        }

        return use.High * Stretch(p) > CoarseAbove
            ? Text.Invariant(
                $"The data reach above {CoarseAbove} keV, where {use.Label} is computed coarsely: its tail may be off "
                    + $"by several per cent, and by far more if it is steep."
            )
            : null;
    }

    protected override bool HasDerivative(int parameter) => parameter != Redshift;

    protected override double Stretch(ReadOnlySpan<double> p) => 1 + p[Redshift];

    protected override void Sample(ReadOnlySpan<double> p, ReadOnlySpan<int> wanted, LatticeCurve curve)
    {
        var corona = new Corona(p[Gamma], p[Electrons] / EnergyLattice.Origin);
        double pivot = EnergyLattice.Place(Stretch(p));
        int lastNode = LastNode(Math.Max(curve.First + curve.Length, pivot + Quintic.Points), p);
        SeedPhotons seed = Seeds.Get((p[Seed], p[SeedType] >= 0.5), key => new(key.Temperature, key.IsDisk));
        using var fine = new KompaneetsSolution(KompaneetsMesh.Fine, seed, corona, lastNode);
        using var coarse = new KompaneetsSolution(KompaneetsMesh.Coarse, seed, corona, lastNode);
        var scaled = new ScaledAt(pivot, curve.First);
        scaled.Write(1, fine.Log, coarse.Log, curve.Log);
        if (wanted.Contains(Gamma))
        {
            scaled.Write(1, fine.ByGamma(), coarse.ByGamma(), curve.Slope(Gamma));
        }

        if (wanted.Contains(Electrons))
        {
            scaled.Write(1 / p[Electrons], fine.ByLogTheta(), coarse.ByLogTheta(), curve.Slope(Electrons));
        }

        if (wanted.Contains(Seed))
        {
            scaled.Write(1 / p[Seed], fine.ByLogSeed(), coarse.ByLogSeed(), curve.Slope(Seed));
        }
    }

    // So far above the photons and the nodes needed that its moves are not felt, but not far into their underflow.
    private static int LastNode(double needed, ReadOnlySpan<double> p)
    {
        double hottest = Math.Max(p[Electrons], p[Seed]);
        double last = Math.Max(needed, EnergyLattice.Place(40 * hottest)) + 3;
        return EnergyLattice.Floor(Math.Min(last, EnergyLattice.Place(1000 * hottest)));
    }

    /// <summary>Takes logarithms, and their derivatives, relative to those at a place on the lattice.</summary>
    private readonly struct ScaledAt(double pivot, int firstNode)
    {
        /// <summary>Writes a multiple of what both meshes give at each node of a column.</summary>
        public void Write(double factor, Func<int, double> fine, Func<int, double> coarse, Span<double> column)
        {
            int stencil = EnergyLattice.Stencil(EnergyLattice.Floor(pivot));
            Span<double> around = stackalloc double[Quintic.Points];
            for (int i = 0; i < around.Length; i++)
            {
                around[i] = Extrapolate(fine(stencil + i), coarse(stencil + i));
            }

            double atPivot = new Quintic(around).At(new Vector<double>(pivot - stencil))[0];
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = factor * (Extrapolate(fine(firstNode + i), coarse(firstNode + i)) - atPivot);
            }
        }

        // Richardson's rule removes the error that goes as the square of the step.
        private static double Extrapolate(double fine, double coarse) =>
            double.IsFinite(coarse) ? fine + ((fine - coarse) / 3) : coarse;
    }
}
