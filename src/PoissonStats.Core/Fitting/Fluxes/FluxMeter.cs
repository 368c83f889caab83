using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Fitting.Results;
using PoissonStats.Models;
using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Fluxes;

/// <summary>Measures one part of a model at given values, with limits if they come from a fit.</summary>
internal sealed class FluxMeter(string name, ModelPart part, double[] values, FluxOptions options)
{
    private const double WorthMention = 0.1;

    private readonly List<string> warnings = [];
    private double fall;

    /// <summary>The fit, the data group and the dataset whose values they are.</summary>
    public (RestoredFit Fit, int Group, FoldedModel Seen)? Source { get; init; }

    /// <summary>The band in keV.</summary>
    public (double Low, double High) Band { get; } = options.RangeUnit.ToKeV(options.Range!.Value);

    public FluxResult Measure(IEnumerable<string> notes)
    {
        FluxBand band = FluxBand.Of(Band.Low, Band.High);
        Measured energy = Measure("energy flux", part.Flux(band, band.EnergyWeights));
        Measured photons = Measure("photon flux", part.Flux(band, band.PhotonWeights));
        Measured? luminosity = Luminosity(energy);
        Measured? width = part.Only is { IsLine: true } ? EquivalentWidth(part.Only) : null;

        // A flux that is fitted in its logarithm never quite reaches 0.
        bool isUpperLimit = energy.Lower <= 1e-20 * Math.Abs(energy.Upper ?? 0) && !(energy.Upper < 0);
        string[] all =
        [
            .. warnings,
            .. Remarks(isUpperLimit),
            .. notes,
            .. FluxCaveats.OfModel(part, values, options, Band),
        ];
        return new(name)
        {
            Component = part.Only?.Label,
            Low = options.Range!.Value.Low,
            High = options.Range.Value.High,
            Unit = options.RangeUnit,
            Without = part.Omitted.Length == 0 ? null : string.Join(", ", part.Omitted.Select(term => term.Label)),
            Abundance = part.Model.Abundance,
            Confidence = Source is null ? null : options.Confidence,
            IsUpperLimit = isUpperLimit,
            PhotonFlux = photons.Value,
            PhotonFluxLower = photons.Lower,
            PhotonFluxUpper = photons.Upper,
            EnergyFlux = energy.Value,
            EnergyFluxLower = energy.Lower,
            EnergyFluxUpper = energy.Upper,
            Redshift = options.Redshift,
            Distance = options.Kiloparsecs,
            Luminosity = luminosity?.Value,
            LuminosityLower = luminosity?.Lower,
            LuminosityUpper = luminosity?.Upper,
            EquivalentWidth = width?.Value,
            EquivalentWidthLower = width?.Lower,
            EquivalentWidthUpper = width?.Upper,
            Warning = all.Length == 0 ? null : $"{name}: {string.Join(' ', all.Distinct())}",
        };
    }

    // 4π D² times the flux in the band to which that of the rest frame is shifted.
    private Measured? Luminosity(Measured energy)
    {
        if (options.Kiloparsecs is not { } distance)
        {
            return null;
        }

        if (options.Redshift is { } z)
        {
            FluxBand shifted = FluxBand.Of(Band.Low / (1 + z), Band.High / (1 + z));
            energy = Measure("luminosity", part.Flux(shifted, shifted.EnergyWeights));
        }

        double sphere = 4 * Math.PI * Math.Pow(distance * Cosmology.CentimetresPerKiloparsec, 2);
        return new(sphere * energy.Value, sphere * energy.Lower, sphere * energy.Upper);
    }

    private Measured? EquivalentWidth(ModelTerm line)
    {
        DerivedQuantity width = part.EquivalentWidth();
        if (!double.IsFinite(width(values, []).Value))
        {
            warnings.Add($"There is no continuum under {line.Label}, so it has no equivalent width.");
            return null;
        }

        if (part.Model.Stretch(line, slot => values[slot]) is not 1 and double stretch)
        {
            warnings.Add(
                Text.Invariant(
                    $"The equivalent width is as observed; in the line's frame it is {stretch:G6} times that."
                )
            );
        }

        return Measure("equivalent width", width);
    }

    private Measured Measure(string what, DerivedQuantity quantity)
    {
        double value = quantity(values, []).Value;
        if (!double.IsFinite(value))
        {
            throw new CountDataException(
                "NoFiniteFlux",
                $"{name}: the {what} is not a finite number. The model overflows in this band, or a "
                    + $"cflux has nothing to scale."
            );
        }

        if (Source is not var (fit, group, seen))
        {
            return new(value, null, null);
        }

        var profile = new DerivedProfile(fit, group, seen.OfGroup(quantity), options.Confidence!.Value);
        var measured = new Measured(value, profile.End(-1), profile.End(1));
        fall = Math.Max(fall, profile.Fall);
        if (!profile.IsFitted)
        {
            warnings.Add($"No parameter that the data fix changes the {what}, so it has no limits.");
        }
        else if (measured.Lower is null || measured.Upper is null)
        {
            warnings.Add($"A limit of the {what} could not be found, and is left empty.");
        }

        return measured;
    }

    private IEnumerable<string> Remarks(bool isUpperLimit)
    {
        if (fall > WorthMention)
        {
            yield return Text.Invariant(
                $"The search for limits met a minimum deeper by {fall:G3}; they are measured from the fit's own."
            );
        }

        if (isUpperLimit && Source is var (fit, group, _))
        {
            yield return FluxCaveats.OfUpperLimit(part, fit.Joint.Groups[group].Columns);
        }
    }

    private sealed record Measured(double Value, double? Lower, double? Upper);
}
