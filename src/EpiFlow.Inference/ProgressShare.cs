namespace EpiFlow.Inference;

/// <summary>Progress through work whose length is known only as it goes: each part takes a share of what is left.</summary>
internal sealed class ProgressShare(Execution execution)
{
    private readonly Lock _lock = new();
    private double _allotted;
    private double _reported;

    /// <summary>An execution for the next part, whose own progress from 0 to 1 fills that share.</summary>
    public Execution Next(double shareOfRest, string activity)
    {
        var from = _allotted;
        var width = (1 - _allotted) * Math.Clamp(shareOfRest, 0, 1);
        _allotted += width;
        return execution with { Report = (done, _) => Report(from + (width * done), activity) };
    }

    /// <summary>Falls back where the work has proved longer than it seemed, so that the share still tells the time left.</summary>
    public void Limit(double share) => _allotted = _reported = Math.Min(_allotted, share);

    private void Report(double done, string activity)
    {
        lock (_lock)
        {
            _reported = Math.Clamp(done, _reported, 1);
            execution.Report(_reported, activity);
        }
    }
}
