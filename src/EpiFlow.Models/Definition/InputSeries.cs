namespace EpiFlow.Models.Definition;

/// <summary>Daily values from <paramref name="FirstDay"/>, joined by straight lines and held level beyond both ends.</summary>
internal sealed record InputSeries(double FirstDay, double[] Values)
{
    public double At(double day)
    {
        var position = Math.Clamp(day - FirstDay, 0, Values.Length - 1);
        var before = (int)position;
        var after = Math.Min(before + 1, Values.Length - 1);
        return Values[before] + ((position - before) * (Values[after] - Values[before]));
    }
}
