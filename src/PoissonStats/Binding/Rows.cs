using System.Collections;
using System.Globalization;
using System.Management.Automation;

namespace PoissonStats.Binding;

/// <summary>
/// Reads piped objects and hashtables by hand, which is strict and several times faster than binding by property name.
/// </summary>
internal static class Rows
{
    public static bool TryGet(PSObject row, string name, out object? value)
    {
        if (row.BaseObject is IDictionary table)
        {
            value = table[name];
            return table.Contains(name);
        }

        PSPropertyInfo? property = row.Properties[name];
        value = property?.Value;
        return property is not null;
    }

    /// <summary>The property's value, or null where there is none.</summary>
    public static object? Property(PSObject row, string name) =>
        TryGet(row, name, out object? value) ? Numbers.Unwrap(value) : null;

    public static string? Text(PSObject row, string name)
    {
        string? text = Convert.ToString(Property(row, name), CultureInfo.InvariantCulture);
        return string.IsNullOrEmpty(text) ? null : text;
    }

    public static bool IsTrue(PSObject row, string name) => bool.TryParse(Text(row, name), out bool value) && value;

    /// <summary>An enumeration's value, from its name or from the number that JSON and CLIXML hold.</summary>
    public static T? Choice<T>(PSObject row, string name)
        where T : struct, Enum => Enum.TryParse(Text(row, name), ignoreCase: true, out T value) ? value : null;
}
