using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Downloads;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Cli.Tests.Fetching;

/// <summary>Checks the shipped addresses against the real files, without asking any server for them.</summary>
public sealed class ShippedAddressTests
{
    [Theory]
    [InlineData("england-wales-2020", "study")]
    [InlineData("england-wales-nightly", "nightly")]
    public void Every_file_that_a_real_pipeline_reads_has_its_address_and_hash_and_would_be_accepted(string name, string folder)
    {
        var input = Repository.Shared($"data/{folder}");
        var listed = File.ReadAllText(Repository.Shared("data/sources.csv"));
        var pipeline = Pipeline.Load(PipelineFile.Find(name, Repository.File("pipelines")), new());
        var inspection = new DownloadValidator(new(pipeline.Data.Sources, input, TimeProvider.System, CancellationToken.None));
        foreach (var source in pipeline.Data.Sources)
        {
            var (addresses, paths) = (source.Download!.Addresses, Target.Of(source, input).Paths().ToList());
            Assert.All(addresses, address => Assert.Contains($",{address.Sha256},{address.Url},", listed));
            Assert.Equal(
                paths.ToDictionary(path => Path.GetFileName(path), path => SourceFiles.Describe(path, input).Sha256),
                addresses.ToDictionary(address => FileNames.Of(new(address.Url)), address => address.Sha256!));
            Assert.All(paths, path => inspection.Check(path, path));
        }
    }
}
