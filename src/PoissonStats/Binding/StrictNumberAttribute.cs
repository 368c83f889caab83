using System.Management.Automation;
using System.Text.RegularExpressions;

namespace PoissonStats.Binding;

/// <summary>Binds a parameter through <see cref="Numbers"/>. The target is double (the default), double[], int, int[] or long.</summary>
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
            return Target == typeof(double[]) ? Numbers.ToArray(inputData, "Value")
                : Target == typeof(int[])
                    ? Array.ConvertAll(Numbers.ToArray(inputData, "Value"), number => ToInt(number))
                : Target == typeof(int) ? ToInt(inputData)
                : Target == typeof(long) ? (object)Numbers.ToWhole(inputData, Place)
                : Numbers.ToDouble(inputData, Place);
        }
        catch (CountDataException refusal)
        {
            string? advice =
                Numbers.Unwrap(inputData) is not string text ? null
                : Target == typeof(double[])
                && Regex.Match(text, WrittenRange, RegexOptions.NonBacktracking) is { Success: true } range
                    ? $"Separate the ends of a range with a comma: {range.Groups[1]}, {range.Groups[2]}."
                : TextAdvice;
            throw new ArgumentTransformationMetadataException($"{refusal.Message} {advice}".TrimEnd(), refusal);
        }
    }

    private static int ToInt(object value) =>
        Numbers.ToWhole(value, Place) is >= int.MinValue and <= int.MaxValue and var whole
            ? (int)whole
            : throw new CountDataException("TooLarge", $"{Place} is {value}, beyond the limit of {int.MaxValue}.");
}
