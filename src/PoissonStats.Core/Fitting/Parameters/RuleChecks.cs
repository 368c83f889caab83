using PoissonStats.Common;
using PoissonStats.Data;
using PoissonStats.Models;

namespace PoissonStats.Fitting.Parameters;

/// <summary>Refuses options that no data could make right.</summary>
internal sealed class RuleChecks(ParameterRules rules)
{
    public static void RequireWithin(string name, string? unit, double value, double low, double high) =>
        Arguments.Require(
            value >= low && value <= high,
            $"{name} is given as {value}, outside its limits of {low:G6} and {high:G6}{InUnits(unit)}.",
            Remedy.ChangeValueOrLimit
        );

    public void Run()
    {
        foreach (ParameterRule rule in rules.All)
        {
            CheckFreedom(rule, rules.Names[rule.Slot]);
            CheckValue(rule, rules.Names[rule.Slot], rules.Definitions[rule.Slot]);
            CheckLimits(rule, rules.Names[rule.Slot], rules.Definitions[rule.Slot]);
        }

        foreach (int slot in rules.PerDataset.Where(rules.Globals.Contains))
        {
            string name = rules.Names[slot];
            throw new ArgumentException(
                $"{name} cannot be global and belong to each dataset too. "
                    + "Name only the others as global; or, for one value to each instrument, "
                    + $"link '<instrument>:{name}' to a new name."
            );
        }

        foreach ((string key, EnergyUnit unit) in rules.Options.Units)
        {
            ParameterDefinition definition = rules.Definitions[rules.Find(rules.Model.Split(key).Name)];
            Arguments.Require(definition.Unit == "keV", $"{key} is no energy, so it cannot be given in {unit}.");
            Arguments.Require(
                !unit.IsWavelength() || definition.Kind is ParameterKind.Position or ParameterKind.Pivot,
                $"{key} is no place in the spectrum, so it cannot be given as a wavelength. A width of "
                    + $"w at a wavelength "
                    + $"L, both in angstrom, is {EnergyUnits.KeVAngstrom:G5} w/L^2 keV."
            );
        }
    }

    private static string InUnits(string? unit) => string.IsNullOrEmpty(unit) ? "" : $" (in {unit})";

    private static void CheckLimits(ParameterRule rule, string name, ParameterDefinition definition)
    {
        if (rule.Limits is not var (low, high))
        {
            return;
        }

        Arguments.Require(
            low < high,
            $"The limits of {name} are {low} and {high}, but the first must be below the second. "
                + $"To hold it at one value, freeze it."
        );
        ParameterDomain? domain = definition.Domain;
        Arguments.Require(
            domain is null || (domain.Holds(low) && domain.Holds(high)),
            $"The limits of {name} cannot be {low} and {high}: {domain?.Reason}."
        );
        Arguments.Require(
            low >= 0 || definition.IsDefinedAt(low),
            $"The lower limit of {name} is {low}, but it cannot be negative."
        );
    }

    private void CheckFreedom(ParameterRule rule, string name)
    {
        bool isGlobalLink = rule is { Link: not null, Qualifier: null } && rules.Globals.Contains(rule.Slot);
        Arguments.Require(!isGlobalLink, $"{name} is linked, so it cannot be global too.");
        Arguments.Require(
            rule.Link is null || (rule.Start ?? rule.Frozen) is null,
            $"{name} is linked, so it takes no start and cannot be frozen."
        );
        Arguments.Require(
            rule.Start is null || rule.Frozen is null,
            $"{name} has both a start and a frozen value. Give one."
        );
        Arguments.Require(
            rules.Definitions[rule.Slot].Kind != ParameterKind.Setting || rule.Start is null,
            $"{name} is a setting, which cannot be fitted. Freeze it at the value that you want."
        );
    }

    private void CheckValue(ParameterRule rule, string name, ParameterDefinition definition)
    {
        if ((rule.Start ?? rule.Frozen) is not { } value)
        {
            return;
        }

        Arguments.Require(
            double.IsFinite(value) && definition.IsDefinedAt(value),
            $"{name} cannot be {value}: {definition.WhyUndefined(value)}."
        );
        if (rule.Frozen is not null && rules.All.All(other => other.Slot != rule.Slot || other.Limits is null))
        {
            RequireWithin(name, definition.Unit, value, definition.Limits.Fixed.Low, definition.Limits.Fixed.High);
        }

        if (rule.Over(rules.General(rule.Slot)).Limits is var (low, high))
        {
            RequireWithin(name, definition.Unit, value, low, high);
        }
    }
}
