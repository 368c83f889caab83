using System.Management.Automation;
using PoissonStats.Common;

namespace PoissonStats.Binding;

/// <summary>The test that -Test and -Tolerance ask for together.</summary>
internal static class ChosenGoodness
{
    public static GoodnessTest Of(InvocationInfo call, GoodnessTest test, double tolerance)
    {
        bool isTyped = call.BoundParameters.ContainsKey("Test");
        Arguments.Require(
            tolerance == 0 || !isTyped || test == GoodnessTest.Combined,
            $"-Tolerance belongs to -Test Combined. To let -Test Cash allow for scatter, give -SystematicFraction."
        );
        return tolerance == 0 ? test : GoodnessTest.Combined;
    }
}
