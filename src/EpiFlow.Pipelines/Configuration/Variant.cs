using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>A model to fit: the pipeline's model with a variant's changes merged over it.</summary>
internal sealed record Variant(string Name, Setting Model)
{
    /// <summary>The name of the model itself, in a pipeline that lists no variants.</summary>
    public const string Base = "base";

    private static readonly string[] Sections =
    [
        "description", "classes", "parameters", "formulas", "walks", "contacts", "transitions", "initial", "reporting", "schedules",
        "stages", "derived",
    ];

    /// <summary>A name becomes part of file names, so it must be safe on every system.</summary>
    private static readonly Regex ValidName = Pattern.Of(
        @"(?i)^(?!(average|con|prn|aux|nul|com\d|lpt\d)(\.|\z))[a-z0-9]([a-z0-9_.-]{0,62}[a-z0-9])?\z");

    /// <summary>The pipeline's <c>fit.likelihood</c>, where it gives one.</summary>
    public LikelihoodKind? Likelihood { get; init; }

    /// <summary>Where the pipeline's cohorts were written, for messages about the model's size.</summary>
    public string CohortsPosition { get; init; } = "";

    public static IReadOnlyList<Variant> ReadAll(Setting model, Setting variants)
    {
        model.Only(["format", .. Sections]);
        List<Variant> all = [];
        foreach (var (name, changes) in variants.AllEntries)
        {
            if (!ValidName.IsMatch(name))
            {
                throw changes.Error(
                    $"'{name}' cannot name a variant. Use up to 64 letters, digits, hyphens, points and underscores, and not " +
                    "'average' or a name that Windows reserves.");
            }

            if (all.Find(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } twin)
            {
                throw changes.Error($"'{name}' differs from '{twin.Name}' only in letter case, which file names may ignore. Rename one.");
            }

            all.Add(new(name, changes.Only(Sections).Exists ? model.MergedWith(changes) : model));
        }

        return all.Count > 0 ? all : [new(Base, model)];
    }

    /// <summary>Whether a setting of a merged model came from a variant or the command line.</summary>
    public static bool IsOverride(Setting setting) =>
        setting.Key.StartsWith("variants.", StringComparison.Ordinal) || setting.Position.StartsWith("--set ", StringComparison.Ordinal);
}
