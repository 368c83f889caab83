using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonStats.Models.Convolutions;
using PoissonStats.Numerics;

namespace PoissonStats.Models.Absorption;

/// <summary>Absorption by a column of neutral gas that covers all of the source, or a fraction of it.</summary>
internal sealed class ColumnAbsorption(
    string name,
    Medium medium,
    ParameterDefinition? fraction = null,
    ModelSettings? settings = null
)
    : Component(
        name,
        FormulaOf(medium, fraction),
        fraction is null ? [ParameterDefinition.Column] : [ParameterDefinition.Column, fraction]
    )
{
    // A CCD has about 0.1 at these edges, and gratings and calorimeters under 0.01.
    private const double ResolvesStructure = 0.03;

    private static readonly (string Name, double Energy)[] StructuredEdges =
    [
        ("O K", 0.54),
        ("Fe L", 0.71),
        ("Ne K", 0.868),
    ];

    private readonly int table = Abundances.Find(settings?.Abundance);

    public override string Source =>
        medium == Medium.Atoms
            ? "Verner & Yakovlev 1995, A&AS 109, 125; Verner et al. 1996, ApJ 465, 487"
            : "Wilms, Allen & McCray 2000, ApJ 542, 914";

    public override string Difference =>
        medium == Medium.Atoms
            ? "The cross-sections are those of XSPEC's `xsect vern`, its default; there is no other choice."
            : "XSPEC adds fine structure at O K (0.490 to 0.585 keV), Fe L (0.700 to 0.795) and Ne K (0.865 to 0.871). "
                + "A CCD does not resolve it; a fit warns if its response does.";

    public override ComponentKind Kind => ComponentKind.Multiplicative;

    public override string Abundance => Abundances.Tables[table].Name;

    public override bool IsAbsorber => true;

    public override bool NeedsEnergies => true;

    public override bool IsRugged => fraction is not null;

    public override bool IsSmooth => settings?.FitsRedshift != true;

    protected override bool HasDerivatives => true;

    /// <summary>e^(−NH τ) and its derivative, where τ is the depth of a unit column in each bin.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Transmit(double column, double[] unitDepths, ModelBuffers output)
    {
        ReadOnlySpan<Vector<double>> depth = Spans.Vectors(unitDepths);
        Span<Vector<double>> values = output.ValueVectors;
        Span<Vector<double>> byColumn = output.DerivativeVectors(0);
        for (int v = 0; v < values.Length; v++)
        {
            values[v] = Elementary.Exp(-column * depth[v]);
            byColumn[v] = -depth[v] * values[v];
        }
    }

    public override Component Configure(string argument, ModelSettings settings) =>
        new ColumnAbsorption(Name, medium, fraction, settings);

    public override string? Caveat(ComponentUse use)
    {
        if (medium == Medium.Atoms || use.Values[0] == 0)
        {
            return null;
        }

        string[] resolved =
        [
            .. StructuredEdges.Where(edge => use.Resolution(edge.Energy) < ResolvesStructure).Select(edge => edge.Name),
        ];
        return resolved.Length == 0
            ? null
            : $"The response resolves the fine structure of the {string.Join(", ", resolved)} "
                + $"{(resolved.Length == 1 ? "edge" : "edges")}, which XSPEC's {use.Label} has and this one lacks. "
                + "Leave those energies out, or use a table model.";
    }

    protected override void Compute(ModelGrid grid, ReadOnlySpan<double> p, ModelBuffers output)
    {
        Opacity opacity = Opacity.Of(medium, table);
        Transmit(p[0], grid.Cached<double[]>(IsSmooth ? opacity.MeanOfEnds : opacity.MeanBetweenEdges), output);
        if (fraction is not null)
        {
            PartialCovering.Cover(p[1], output, parameters: 1, output.Derivative(1));
        }
    }

    private static string FormulaOf(Medium medium, ParameterDefinition? fraction)
    {
        string absorber = medium == Medium.Atoms ? "neutral atoms" : "interstellar gas, molecules and grains";
        string covered = fraction is null ? "" : $"1 - {fraction.Name} + {fraction.Name} ";
        return $"{covered}exp(-NH sigma(E)), for {absorber}";
    }
}
