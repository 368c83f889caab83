using System.Collections;
using System.Management.Automation;

namespace PoissonStats.Binding;

/// <summary>Requires a hashtable keyed by model parameters, and shows one where something else was given.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ParameterTableAttribute(string sampleValue) : ArgumentTransformationAttribute
{
    public string SampleValue => sampleValue;

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Numbers.Unwrap(inputData) switch
        {
            null or IDictionary => inputData,
            var other => throw new ArgumentTransformationMetadataException(
                $"Give a hashtable with a value for each parameter, as in @{{ '{(other is string name ? name.Split('=')[0].Trim() : "powerlaw.Index")}' = {SampleValue} }}."
            ),
        };
}
