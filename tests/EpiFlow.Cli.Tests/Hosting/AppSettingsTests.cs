using System.Text;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines;

namespace EpiFlow.Cli.Tests.Hosting;

public sealed class AppSettingsTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Fact]
    public void The_shipped_file_holds_the_defaults()
    {
        var defaults = AppSettings.Load(_folder.Path);
        File.Copy(Repository.File("appsettings.json"), _folder.File("appsettings.json"));
        Assert.Equal(defaults, AppSettings.Load(_folder.Path));
    }

    [Fact]
    public void A_file_edited_by_hand_on_Windows_is_read()
    {
        const string Text = "// mine\r\n{\"epiflow\": {\"threads\": \"3\", \"OutputFolder\": \"résultats\\\\nuit\",}, \"Logging\": {}}";
        File.WriteAllText(_folder.File("appsettings.json"), Text, Encoding.Unicode);
        var settings = AppSettings.Load(_folder.Path);
        Assert.Equal((3, Path.Combine(_folder.Path, "résultats", "nuit")), (settings.Threads, settings.OutputFolder));
    }

    [Theory]
    [InlineData("""{"EpiFlow": {"Thread": 2}}""", "Did you mean 'Threads'?")]
    [InlineData("""{"EpiFlow": {"Threads": -2}}""", "expected a whole number")]
    [InlineData("""{"EpiFlow": {"Threads": [2]}}""", "a single value")]
    [InlineData("""{"EpiFlow": {"OutputFolder": "C:\results"}}""", "each backslash twice")]
    [InlineData("""{"EpiFlow": {"OutputFolder": "C:\data"}}""", "each backslash twice")]
    [InlineData("""{"EpiFlow": {"Format": 2}}""", "Install a newer one")]
    [InlineData("""{"Threads": 2}""", "a section named 'EpiFlow'")]
    [InlineData("""{"EpiFlw": {"OutputFolder": "x"}}""", "a section named 'EpiFlow'")]
    [InlineData("{\n\"EpiFlow\": {\n\"Threads\" 2}}", "appsettings.json:3: this is not valid JSON")]
    [InlineData("```json\n{}\n```", "Remove the ``` lines")]
    public void A_mistake_is_named(string text, string message)
    {
        _folder.Write("appsettings.json", text);
        Assert.Contains(message, Assert.Throws<PipelineException>(() => AppSettings.Load(_folder.Path)).Message);
    }

    public void Dispose() => _folder.Dispose();
}
