using System.Management.Automation;
using System.Text.RegularExpressions;

namespace PoissonStats.Binding;

/// <summary>
/// Binds a parameter through <see cref="Numbers"/>. The target is double (the default), double[], int, int[] or long.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class StrictNumberAttribute(Type? target = null) : ArgumentTransformationAttribute
{
    private const string Place = "The value";
    private const string End = @"(-?\d*\.?\d+(?:[eE][-+]?\d+)?)";
    private const string WrittenRange = $@"^{End} *(?:[-–:]|\.\.) *{End}$";

    public Type Target { get; } = target ?? typeof(double);

    /// <summary>What to tell a user who gave text.</summary>
    public string? TextAdvice { get; set; }

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        try
        {
            return Convert(inputData);
        }
        catch (CountDataException refusal)
        {
            string? advice = Numbers.Unwrap(inputData) is string text ? AdviceOn(text) : null;
            throw new ArgumentTransformationMetadataException($"{refusal.Message} {advice}".TrimEnd(), refusal);
        }
    }

    private static int ToInt(object value)
    {
        long whole = Numbers.ToWhole(value, Place);
        if (whole is < int.MinValue or > int.MaxValue)
        {
            throw new CountDataException("TooLarge", $"{Place} is {value}, beyond the limit of {int.MaxValue}.");
        }

        return (int)whole;
    }

    private object Convert(object value) =>
        Target switch
        {
            _ when Target == typeof(double[]) => Numbers.ToArray(value, "Value"),
            _ when Target == typeof(int[]) => Array.ConvertAll(Numbers.ToArray(value, "Value"), item => ToInt(item)),
            _ when Target == typeof(int) => ToInt(value),
            _ when Target == typeof(long) => Numbers.ToWhole(value, Place),
            _ => Numbers.ToDouble(value, Place),
        };

    private string? AdviceOn(string text)
    {
        if (Target != typeof(double[]))
        {
            return TextAdvice;
        }

        Match range = Regex.Match(text, WrittenRange, RegexOptions.NonBacktracking);
        return range.Success
            ? $"Separate the ends of a range with a comma: {range.Groups[1]}, {range.Groups[2]}."
            : TextAdvice;
    }
}
