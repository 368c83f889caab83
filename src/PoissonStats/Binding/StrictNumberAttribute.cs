using System.Management.Automation;

namespace PoissonStats.Binding;

/// <summary>Binds a parameter through <see cref="Numbers"/>. The target is double (the default), double[], int, int[] or long.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class StrictNumberAttribute(Type? target = null) : ArgumentTransformationAttribute
{
    private const string Place = "The value";

    public Type Target { get; } = target ?? typeof(double);

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        try
        {
            return Target == typeof(double[]) ? Numbers.ToArray(inputData, "Value")
                : Target == typeof(int[]) ? Array.ConvertAll(Numbers.ToArray(inputData, "Value"), number => ToInt(number))
                : Target == typeof(int) ? ToInt(inputData)
                : Target == typeof(long) ? (object)Numbers.ToWhole(inputData, Place)
                : Numbers.ToDouble(inputData, Place);
        }
        catch (CountDataException refusal)
        {
            throw new ArgumentTransformationMetadataException(refusal.Message, refusal);
        }
    }

    private static int ToInt(object value) => Numbers.ToWhole(value, Place) is >= int.MinValue and <= int.MaxValue and var whole
        ? (int)whole
        : throw new CountDataException("TooLarge", $"{Place} is {value}, beyond the limit of {int.MaxValue}.");
}
