using System.Diagnostics.CodeAnalysis;

namespace PoissonStats;

/// <summary>Checks of the arguments that users type, with messages in the invariant culture.</summary>
internal static class Arguments
{
    public static void Require([DoesNotReturnIf(false)] bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw new ArgumentException(FormattableString.Invariant(message));
        }
    }

    public static void RequireFraction(double value, string name) =>
        Require(value is > 0 and < 1, $"{name} is {value}. Give a fraction between 0 and 1, such as 0.95 for 95%.");
}
