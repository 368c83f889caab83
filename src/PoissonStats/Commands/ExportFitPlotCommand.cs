using System.Management.Automation;
using PoissonStats.Binding;
using PoissonStats.Common;
using PoissonStats.Reporting;

namespace PoissonStats.Commands;

/// <summary>
/// Draws data, a fit, a verdict, a simultaneous result, a line scan or a point source as an SVG file.
/// </summary>
/// <remarks>
/// <para>
/// Several inputs are drawn below each other, up to 50 figures. More than 500 bins are summed for the drawing. Energies
/// that span more than a factor of 25 get a logarithmic axis. A result of Measure-CountFit is drawn with its shape
/// correction and its worst window.
/// </para>
/// </remarks>
/// <example>
/// <code>Import-CountData good-fit.csv | Export-FitPlot fit.svg | Select-Object Name</code>
/// <para>Draws counts, model and residuals.</para>
/// </example>
[Cmdlet(VerbsData.Export, "FitPlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportFitPlotCommand : DrawingCmdlet
{
    private const int MostFigures = 50;

    private readonly List<Figure> figures = [];
    private readonly HashSet<object> drawn = new(ReferenceEqualityComparer.Instance);

    private protected override string[] Extensions => [".svg"];

    private protected override void Add(PSObject item)
    {
        if (!drawn.Add(ResultFigures.Key(item.BaseObject)))
        {
            return;
        }

        Figure[] added = [.. ResultFigures.Of(item.BaseObject).Take(MostFigures + 1)];
        Arguments.Require(
            figures.Count + added.Length <= MostFigures,
            $"One file holds up to {MostFigures} figures. Pipe fewer results."
        );
        if (added.Length == 0)
        {
            throw new CountDataException(
                "NothingToDraw",
                $"A {item.TypeNames[0]} holds nothing to draw. Pipe data, a fit, a verdict, a simultaneous result, "
                    + $"line candidates or a point source, and not a saved copy of one."
            );
        }

        figures.AddRange(added);
    }

    private protected override string? Render() => figures.Count == 0 ? null : Figure.Stack(figures);
}
