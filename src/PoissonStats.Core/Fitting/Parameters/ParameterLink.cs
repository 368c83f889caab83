using PoissonStats.Models.Expressions;

namespace PoissonStats.Fitting.Parameters;

/// <summary>A parameter that is a function of others.</summary>
internal sealed record ParameterLink(int Slot, LinkExpression Function);
