using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>
/// Decides which rows are read, by settings such as <c>filters</c> and <c>region</c>. Each distinct value is judged once.
/// </summary>
internal sealed class RowFilter
{
    private readonly List<Condition> _conditions = [];
    private readonly Sheet _sheet;

    public RowFilter(Sheet sheet, IEnumerable<Filter> filters)
    {
        _sheet = sheet;
        foreach (var filter in filters)
        {
            Require([filter.Field], filter.Value, cells => Labels.Same(cells[0].Text, filter.Value));
        }
    }

    /// <summary>Keeps only the rows whose cells in some columns pass a test, which looks for the text <paramref name="wanted"/>.</summary>
    public void Require(IReadOnlyList<Field> fields, string wanted, Predicate<Cell[]> test) =>
        _conditions.Add(new Condition(_sheet.Position, fields, wanted, test));

    /// <summary>Keeps only the rows that name a region in any of some columns, if there is a region and are such columns.</summary>
    public void RequireRegion(IReadOnlyList<Field> fields, string? region)
    {
        if (region is not null && fields.Count > 0)
        {
            Require(fields, region, cells => RegionMatch.Among(Array.ConvertAll(cells, cell => cell.Text), region));
        }
    }

    public bool Keeps(RecordCursor row)
    {
        foreach (var condition in _conditions)
        {
            if (!condition.Holds(row))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The error for a table of which no row was kept, naming the first value that was never met.</summary>
    public InputException NothingKept()
    {
        var problem = _conditions.Find(condition => !condition.WasMet)?.Absence() ?? "the table has no counts yet.";
        return new InputException(_sheet.Position, problem) { TableAbsent = true };
    }

    private sealed class Condition(string path, IReadOnlyList<Field> fields, string wanted, Predicate<Cell[]> test)
    {
        private readonly KeyColumn _values = new(path, fields.Select(field => (int)field.Heading.Column));
        private readonly List<bool> _holds = [];

        public bool WasMet => _holds.Contains(true);

        public bool Holds(RecordCursor row)
        {
            var number = _values.NumberOf(row);
            if (number == _holds.Count)
            {
                _holds.Add(test(_values.Values[number]));
            }

            return _holds[number];
        }

        public string Absence()
        {
            var found = Labels.List(_values.Values.SelectMany(cells => cells).Select(cell => cell.Text), wanted);
            return $"no row has '{wanted}' under {Labels.List(fields.Select(field => field.Heading.Text))}. The values there are {found}.";
        }
    }
}
