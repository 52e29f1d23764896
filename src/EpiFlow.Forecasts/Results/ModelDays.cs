namespace EpiFlow.Forecasts.Results;

/// <summary>Models count days from the window's start; people read dates.</summary>
internal static class ModelDays
{
    public static DateOnly AtDay(this DateOnly start, double day) => start.AddDays((int)Math.Round(day));
}
