using System.Management.Automation;
using static PoissonStats.Common.Text;

namespace PoissonStats.Binding;

/// <summary>Requires a number strictly between 0 and 1.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FractionAttribute : ValidateEnumeratedArgumentsAttribute
{
    protected override void ValidateElement(object element)
    {
        if (Numbers.TryToDouble(element, out double value) && value is > 0 and < 1)
        {
            return;
        }

        double asFraction = value / 100;
        string advice = value is > 1 and < 100
            ? Invariant($"Give a fraction, not a percentage: {asFraction:g12} for {value}%.")
            : "Give a fraction above 0 and below 1.";
        throw new ValidationMetadataException(Invariant($"{element} does not lie between 0 and 1. {advice}"));
    }
}
