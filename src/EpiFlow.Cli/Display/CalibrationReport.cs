using System.Globalization;
using EpiFlow.Inference.Calibration;
using EpiFlow.Pipelines.Studies.Calibration;
using static System.FormattableString;

namespace EpiFlow.Cli.Display;

/// <summary>The tables that end a calibration.</summary>
internal static class CalibrationReport
{
    public static void Write(TextWriter output, CalibrationStudy study, CalibrationSummary summary)
    {
        output.WriteLine(
            $"{summary.Trials.Count} epidemics from the variant {study.Variant}: "
            + $"{summary.NotConverged} did not converge, and {summary.Failed} could not be fitted.");
        output.WriteLine();
        string[] headings = ["Parameter", "Truth", "Bias", "Std error", "Width of 95%", "In 95%"];
        TextTable.Write(output, [headings, .. summary.Parameters.Select(each => Row(each, study.Design))], 1, 2, 3, 4, 5);
        output.WriteLine();
        headings = ["Forecast", "Horizon", "Mean count", "In 50%", "In 90%", "In 95%", "In 90%, ties shared"];
        TextTable.Write(output, [headings, .. summary.Forecasts.Select(Row)], 1, 2, 3, 4, 5, 6);
        output.WriteLine();
        var chance = 2 * Math.Sqrt(0.95 * 0.05 / (summary.Trials.Count - summary.Failed));
        output.WriteLine($"By chance alone, a true coverage of 95% is measured as up to about {Percent(chance)} off.");
        output.WritePath("Tables", study.Folder);
    }

    private static string[] Row(ParameterCalibration parameter, CalibrationDesign design) =>
    [
        parameter.Name,
        design.Given.TryGetValue(parameter.Name, out var truth) ? Invariant($"{truth}") : "drawn",
        Figure(parameter.Bias.Mean),
        Figure(parameter.Bias.StdError),
        Figure(parameter.Width95),
        Percent(parameter.Coverage95.Mean),
    ];

    private static string[] Row(ForecastCalibration forecast) =>
    [
        forecast.Series,
        $"{forecast.Horizon}",
        Figure(forecast.MeanCount),
        Percent(forecast.Coverage50.Mean),
        Percent(forecast.Coverage90.Mean),
        Percent(forecast.Coverage95.Mean),
        forecast.Coverage90TiesShared is { } shared ? Percent(shared.Mean) : "",
    ];

    private static string Figure(double value) => value.ToString(Math.Abs(value) >= 100 ? "F0" : "G3", CultureInfo.InvariantCulture);

    private static string Percent(double share) => Invariant($"{share * 100:F1}%");
}
