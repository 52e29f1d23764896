using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.Counts;

/// <summary>The counts of one label of a summed column, each under a number that stands for its period and group.</summary>
internal sealed class LabelCounts(string key, Cell label)
{
    public string Key => key;

    public Cell Label => label;

    public Dictionary<int, double> Counts { get; } = [];

    public double Sum { get; private set; }

    public double this[int place] => Counts.GetValueOrDefault(place);

    public void Add(int place, double count)
    {
        Counts[place] = this[place] + count;
        Sum += count;
    }
}
