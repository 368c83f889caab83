using System.Diagnostics.CodeAnalysis;

namespace PoissonStats.Common;

/// <summary>Checks of the arguments that users type, with messages in the invariant culture.</summary>
internal static class Arguments
{
    public const int MaxSimulations = 10_000_000;

    public static void Require([DoesNotReturnIf(false)] bool condition, InvariantText message)
    {
        if (!condition)
        {
            throw new ArgumentException(message.Finish());
        }
    }

    public static void Require([DoesNotReturnIf(false)] bool condition, InvariantText cause, Remedy remedy)
    {
        if (!condition)
        {
            throw new ArgumentException(Advice.After(cause, remedy));
        }
    }

    public static void RequireFraction(double value, string name) =>
        Require(value is > 0 and < 1, $"{name} is {value}. Give a fraction between 0 and 1, such as 0.95 for 95%.");

    public static void RequireLevel(double significanceLevel) =>
        Require(
            significanceLevel is > 0 and <= 0.5,
            $"SignificanceLevel is {significanceLevel}, but must be above 0 and at most 0.5. "
                + $"It is the chance of rejecting a right model, not a confidence: 0.05 for 95% confidence."
        );

    public static void RequireScatter(double systematicFraction) =>
        Require(
            systematicFraction is >= 0 and <= 1,
            $"SystematicFraction is {systematicFraction}, but must be a fraction from 0 to 1: 0.05 for 5%."
        );

    public static void RequireSimulations(int? simulations) =>
        Require(
            simulations is null or (>= 19 and <= MaxSimulations),
            $"Simulations is {simulations}, but must be from 19 to {MaxSimulations}."
        );
}
