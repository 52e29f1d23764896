namespace EpiFlow.Models.Dynamics;

/// <param name="Stop">The index of the stop at which the step ends, or -1.</param>
/// <param name="Breakpoint">The index of the breakpoint at which the step ends, or -1.</param>
internal readonly record struct GridStep(double Start, double Length, int Stop, int Breakpoint);

/// <summary>
/// The steps of an integration: equal ones between stops, cut again at breakpoints. The equal ones never move, so the result
/// changes smoothly as a parameter moves a breakpoint. Each step has its own evenly spaced nodes, at which rates are evaluated.
/// </summary>
internal sealed class StepGrid
{
    // The end nodes lie just inside their step, and so on the right side of a jump.
    private const double Inset = 1e-9;

    private readonly double _firstDay;
    private readonly (double Day, int Stop)[] _ends;
    private readonly GridStep[] _steps;
    private readonly double[] _times;
    private readonly int[] _order;

    /// <param name="jumps">Fixed days on which steps must end too, because an input jumps there.</param>
    public StepGrid(double firstDay, Stop[] stops, IEnumerable<double> jumps, double longestStep, int nodesPerStep, int breakpoints)
    {
        var marks = stops.Select((stop, index) => (stop.Day, Stop: index))
            .UnionBy(jumps.Where(day => day > firstDay + Timeline.Tolerance).Select(day => (Day: day, Stop: -1)), mark => mark.Day)
            .OrderBy(mark => mark.Day)
            .ToList();
        _ends = [.. marks.SelectMany((mark, index) =>
        {
            var start = index == 0 ? firstDay : marks[index - 1].Day;

            // The covariance starts from zero, so that its relative error is greatest in the first steps.
            var longest = start < 2 * longestStep ? longestStep * 2 / 3 : longestStep;
            var count = Math.Max(1, (int)Math.Ceiling(((mark.Day - start) / longest) - 1e-9));
            return Enumerable.Range(1, count).Select(k => k == count ? mark : (start + ((mark.Day - start) * k / count), -1));
        })];
        _firstDay = firstDay;
        NodesPerStep = nodesPerStep;
        _steps = new GridStep[_ends.Length + breakpoints];
        _times = new double[_steps.Length * nodesPerStep];
        _order = new int[breakpoints];
    }

    public int NodesPerStep { get; }

    public int Capacity => _steps.Length;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Times => _times.AsSpan(0, Count * NodesPerStep);

    public ref readonly GridStep this[int index] => ref _steps[index];

    /// <summary>Lays out the steps. It sorts <paramref name="breakpoints"/>, and ignores those outside the span of the stops.</summary>
    public void Position(Span<double> breakpoints)
    {
        for (var k = 0; k < _order.Length; k++)
        {
            _order[k] = k;
        }

        breakpoints.Sort(_order.AsSpan());
        Count = 0;
        var start = _firstDay;
        var next = 0;
        foreach (var (end, stop) in _ends)
        {
            for (; next < breakpoints.Length && !(breakpoints[next] > end - Timeline.Tolerance); next++)
            {
                if (breakpoints[next] > start + Timeline.Tolerance)
                {
                    Add(new GridStep(start, breakpoints[next] - start, -1, _order[next]));
                    start = breakpoints[next];
                }
            }

            Add(new GridStep(start, end - start, stop, -1));
            start = end;
        }
    }

    private void Add(GridStep step)
    {
        var times = _times.AsSpan(Count * NodesPerStep, NodesPerStep);
        for (var k = 0; k < times.Length; k++)
        {
            times[k] = step.Start + (step.Length * k / (times.Length - 1));
        }

        times[0] += Inset;
        times[^1] -= Inset;
        _steps[Count++] = step;
    }
}
