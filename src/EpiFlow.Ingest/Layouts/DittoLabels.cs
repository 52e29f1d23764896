namespace EpiFlow.Ingest.Layouts;

/// <summary>
/// Decides what a blank label means. In a pivot table or under a merged cell it repeats the label above. In a list of places it means
/// "none": the row with no province is the country itself, and not the province on the row before.
/// </summary>
internal static class DittoLabels
{
    /// <summary>The label fields of one table, in the same order, with the blanks filled that stand for the label above.</summary>
    public static List<Field> Fill(IReadOnlyList<Field> labels)
    {
        var fields = labels.ToList();
        var filled = new List<Field>();
        foreach (var (index, field) in labels.Index().Where(label => MayUseDitto(label.Item)))
        {
            var before = DistinctEntries(fields);
            fields[index] = FilledDown(field);
            var gain = DistinctEntries(fields) - before;

            // Filling must never make two rows the same. Among places it must also be needed to tell rows apart.
            var isAmongPlaces = Vocabulary.Place.IsMatch(field.Key) && labels.Count(label => Vocabulary.Place.IsMatch(label.Key)) > 1;
            if (gain > 0 || (gain == 0 && (!isAmongPlaces || filled.Exists(other => HaveSameBlanks(other, field)))))
            {
                filled.Add(field);
            }
            else
            {
                fields[index] = field;
            }
        }

        return fields;
    }

    public static Field FilledDown(Field field)
    {
        var previous = field.Cells[0];
        return field.With(field.Cells.Select(cell => previous = cell.IsBlank ? previous : cell));
    }

    /// <summary>A column that starts blank has nothing to repeat.</summary>
    private static bool MayUseDitto(Field field) => !field.Cells[0].IsBlank && field.Cells.Any(cell => cell.IsBlank);

    private static bool HaveSameBlanks(Field first, Field second) =>
        first.Cells.Select(cell => cell.IsBlank).SequenceEqual(second.Cells.Select(cell => cell.IsBlank));

    private static int DistinctEntries(List<Field> fields) => Enumerable.Range(0, fields[0].Cells.Length)
        .Select(entry => string.Join('\n', fields.Select(field => field.Cells[entry].Text)))
        .Distinct()
        .Count();
}
