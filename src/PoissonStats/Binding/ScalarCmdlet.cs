using System.Management.Automation;
using PoissonStats.Common;
using static PoissonStats.Common.Text;

namespace PoissonStats.Binding;

/// <summary>A cmdlet that takes a few numbers, typed or as properties of piped objects. What is typed wins.</summary>
public abstract class ScalarCmdlet : PoissonCmdlet
{
    private int row;

    /// <summary>
    /// Plain numbers, or objects with properties named as the parameters, such as rows from Import-Csv. A typed
    /// argument wins over a property.
    /// </summary>
    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    public PSObject? InputObject { get; set; }

    /// <summary>The parameter that a piped plain number stands for.</summary>
    private protected abstract string MainParameter { get; }

    /// <summary>The Name of the piped object.</summary>
    private protected string? RowName => InputObject is null ? null : Rows.Text(InputObject, "Name");

    private protected bool IsPiped => MyInvocation.ExpectingInput || IsTyped(nameof(InputObject));

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        if (IsPiped && InputObject is { } list && Numbers.IsList(list))
        {
            foreach (object? element in Numbers.Items(list))
            {
                InputObject = element is null ? null : PSObject.AsPSObject(element);
                ProcessRow();
            }
        }
        else
        {
            ProcessRow();
        }
    }

    /// <summary>Handles the typed arguments, or one piped object.</summary>
    private protected abstract void Process();

    /// <summary>
    /// Like Guard, but a bad number in piped input is the fault of that input, and does not end the pipeline.
    /// </summary>
    private protected void GuardInput(object? target, string place, Action action)
    {
        void BlameInput()
        {
            try
            {
                action();
            }
            catch (Exception fault) when (IsPiped && fault is ArgumentException or CountDataException)
            {
                string errorId = (fault as CountDataException)?.ErrorId ?? "InvalidRow";
                throw new CountDataException(errorId, $"{place}: {fault.Message}", fault);
            }
        }

        Guard(target, BlameInput);
    }

    /// <summary>Refuses typed arguments that are alternatives to each other.</summary>
    private protected void RequireAtMostOne(params string[] names)
    {
        string[] typed = Array.FindAll(names, IsTyped);
        string list = string.Join(" and -", typed);
        Arguments.Require(typed.Length <= 1, $"-{list} cannot be used together. Give one of them.");
    }

    /// <summary>
    /// Of alternative parameters, the typed one, else the first that the piped object has a value for.
    /// </summary>
    private protected string? Choose(params string[] names) =>
        Array.Find(names, IsTyped) ?? Array.Find(names, name => !Numbers.IsBlank(Find(name)));

    private protected double Number(string name) => Numbers.ToDouble(Require(name), name);

    private protected double[] List(string name) => Numbers.ToArray(Require(name), name);

    private protected int Whole(string name)
    {
        long value = Numbers.ToWhole(Require(name), name);
        Arguments.Require(
            value is >= int.MinValue and <= int.MaxValue,
            $"{name} is {value}, beyond the limit of {int.MaxValue}."
        );
        return (int)value;
    }

    /// <summary>Whether the argument is typed, or the piped object has the property, even an empty one.</summary>
    private protected bool Has(string name) =>
        IsTyped(name) || (InputObject is not null && Rows.TryGet(InputObject, name, out _));

    private void ProcessRow()
    {
        row++;
        string label = RowName is { } name ? $" ({name})" : "";
        GuardInput(InputObject, Invariant($"Piped row {row}{label}"), Process);
    }

    private object? Find(string name)
    {
        if (MyInvocation.BoundParameters.TryGetValue(name, out object? typed))
        {
            return typed;
        }

        return InputObject switch
        {
            null => null,
            { BaseObject: IConvertible plain } => name == MainParameter ? plain : null,
            _ => Rows.Property(InputObject, name),
        };
    }

    private object? Require(string name)
    {
        object? value = Find(name);
        Arguments.Require(
            value is not null || Has(name),
            $"{name} is missing. Give -{name}, or pipe objects with that property."
        );
        return value;
    }
}
