using EpiFlow.Ingest;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>Brings contact matrices to the cohorts, as the daily contacts of one person of a row's cohort (Li et al. 2021).</summary>
internal sealed class ContactMatrices(Population population, IngestResult ingested, ICollection<string> notes)
{
    private int Count => population.Cohorts.Count;

    public Dictionary<string, double[][]> Build(IEnumerable<MatrixSettings> settings)
    {
        var matrices = new Dictionary<string, double[][]>();
        foreach (var matrix in settings)
        {
            List<double[][]> terms = matrix.ProportionalTo is { } other ? [Proportional(matrices[other])]
                : matrix.Values is { } values ? [PerPerson(values, matrix.Holds)]
                : [.. matrix.Sources.Select(name => ForCohorts(ingested.Source(name), matrix))];
            matrices[matrix.Name] = Square((row, column) => terms.Sum(term => term[row][column]) / matrix.DivideBy);
        }

        return matrices;
    }

    private double[][] Square(Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, Count).Select(row => Enumerable.Range(0, Count).Select(column => entry(row, column)).ToArray())];

    private double[][] Proportional(double[][] other)
    {
        var contacts = other.Average(row => row.Sum());
        return Square((_, column) => contacts * population.Cohorts[column].Population / population.Total);
    }

    private double[][] PerPerson(double[][] values, MatrixContent holds) => holds == MatrixContent.Contacts
        ? values
        : Square((row, column) => values[row][column] * population.Total / population.Cohorts[row].Population);

    private double[][] ForCohorts(SourceData source, MatrixSettings matrix)
    {
        var (values, bands) = ContactReader.Matrix(source.Table);
        if (bands is null || population.Ages is not { } cohorts || bands.SequenceEqual(cohorts))
        {
            return values.Length == Count
                ? PerPerson(values, matrix.Holds)
                : throw new InputException(source.Position, $"the matrix has {values.Length} rows but there are {Count} cohorts. "
                    + "To merge rows, the cohorts must be age bands, and the source needs labels or 'ages'.");
        }

        if (bands[0].From > cohorts[0].From)
        {
            throw new InputException(source.Position, $"the matrix begins at age {bands[0].From}, so it leaves out part of {cohorts[0]}.");
        }

        if (AgeBand.Common(bands, cohorts).Length < Count)
        {
            notes.Add($"Some bands of '{source.Name}' span several cohorts; their contacts were shared out by population.");
        }

        // Contacts with a band go to cohorts by the share of the band that each has; a person's own contacts are averaged over the cohort.
        var ofBand = Array.ConvertAll(cohorts, cohort => Array.ConvertAll(bands, band => cohort.Contains(band) ? 1 : Share(cohort, band)));
        var ofRow = matrix.Holds == MatrixContent.Pairs
            ? ofBand
            : Array.ConvertAll(cohorts, cohort => Array.ConvertAll(bands, band => Share(band, cohort)));
        var withCohort = Array.ConvertAll(ofBand, shares => Array.ConvertAll(values, line => Dot(line, shares)));
        return PerPerson(Square((row, column) => Dot(ofRow[row], withCohort[column])), matrix.Holds);
    }

    // Added in order, and not in vectors, so that every processor gives the same bits and so the same checkpoint keys.
    private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    private double Share(AgeBand part, AgeBand whole) =>
        population.Within(whole, whole) is > 0 and var people ? population.Within(part, whole) / people : 0;
}
