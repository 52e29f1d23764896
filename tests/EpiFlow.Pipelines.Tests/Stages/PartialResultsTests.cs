using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage.Checkpoints;

namespace EpiFlow.Pipelines.Tests.Stages;

public sealed class PartialResultsTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly ManualTime _time = new();

    [Theory]
    [InlineData(true, "third")]
    [InlineData(false, "second")]
    public void Cancelled_work_resumes_from_its_last_state_and_crashed_work_from_its_last_save(bool cancelled, string resumed)
    {
        Exception end = cancelled ? new OperationCanceledException() : new InvalidOperationException();
        Assert.Throws(end.GetType(), () => Partial('a').Resume<string, string>((_, offer) =>
        {
            offer("first");
            _time.Advance(PartialResults.Interval);
            offer("second");
            offer("third");
            throw end;
        }));
        Assert.Equal(resumed, Partial('a').Resume<string, string?>((state, _) => state));
        Assert.Null(Partial('b').Resume<string, string?>((state, _) => state));
    }

    public void Dispose() => _folder.Dispose();

    private PartialResults Partial(char letter)
    {
        var key = new string(letter, 64);
        return new(new CheckpointStore(_folder.Path), key, () => new(key, new Dictionary<string, string?>(), _time.GetUtcNow(), 0), _time);
    }
}
