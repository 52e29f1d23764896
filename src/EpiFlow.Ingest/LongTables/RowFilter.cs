using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Decides which rows are read, by <c>filters</c> and <c>region</c>. Each distinct value is judged once.</summary>
internal sealed class RowFilter
{
    private readonly List<Condition> _conditions = [];
    private readonly Sheet _sheet;

    public RowFilter(Sheet sheet, IEnumerable<Filter> filters, IReadOnlyList<Field> regionLabels, string? region)
    {
        _sheet = sheet;
        _conditions.AddRange(filters.Select(filter => new Condition(sheet.Position, [filter.Field], filter.Value)));
        if (region is not null && regionLabels.Count > 0)
        {
            _conditions.Add(new Condition(sheet.Position, regionLabels, region));
        }
    }

    public bool Keeps(IRecords row)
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

    private sealed class Condition(string path, IReadOnlyList<Field> fields, string wanted)
    {
        private readonly KeyColumn _values = new(path, fields.Select(field => (int)field.Heading.Column));
        private readonly List<bool> _holds = [];

        public bool WasMet => _holds.Contains(true);

        public bool Holds(IRecords row)
        {
            var number = _values.NumberOf(row);
            if (number == _holds.Count)
            {
                _holds.Add(_values.Values[number].Any(cell => Labels.Same(cell.Text, wanted)));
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
