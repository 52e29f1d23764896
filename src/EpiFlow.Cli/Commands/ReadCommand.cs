using System.CommandLine;
using EpiFlow.Cli.Hosting;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Cli.Commands;

/// <summary>Reads one file as a pipeline would. Each option is a setting of a source, and goes through the same checks.</summary>
internal sealed class ReadCommand : DocumentedCommand
{
    private readonly Argument<string> _kind = new("KIND")
    {
        Description = "deaths, care-homes, cases, counts, mobility, population, contacts or regions.",
    };

    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A workbook (.xlsx, .xls, .ods), delimited text or Parquet; also in .gz or .zip.",
    };

    private readonly SourceOptions _source = new();

    private readonly Option<bool> _explain = new("--explain")
    {
        Description = "Also says, on standard error, what was found and what was assumed.",
    };

    public ReadCommand(Session session)
        : base(
            "read",
            "Prints a source file as a tidy CSV table.",
            "epiflow read deaths input/demo/deaths.xlsx",
            "epiflow read mobility input/demo/mobility.csv --region ZZ")
    {
        Add(_kind);
        Add(_file);
        AddOptions([.. _source.All, _explain]);
        SetAction(parsed =>
        {
            var kind = Setting.Of(_kind.Name, parsed.GetRequiredValue(_kind));
            var file = Setting.Of(_file.Name, parsed.GetRequiredValue(_file));
            var source = SourceSettings.Read("", _source.AsSource(parsed, kind, file));
            var table = VintageReader.ReadNewest(source.File, source.Kind, source.Options, session.Cancellation);
            table.Warnings.ToList().ForEach(session.Warn);
            TidyCsv.Write(table, session.Output);
            if (parsed.GetValue(_explain))
            {
                session.Output.Flush();
                table.Explanation.ToList().ForEach(session.Errors.WriteLine);
            }
        });
    }
}
