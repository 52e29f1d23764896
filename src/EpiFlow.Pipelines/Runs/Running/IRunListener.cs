using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>Follows a run as it goes, on a console or in a log.</summary>
internal interface IRunListener : IMessageListener
{
    /// <summary>Calls <paramref name="work"/>, which reports the share done and what is happening, from any thread.</summary>
    void Track(StepStatus step, Action<Action<double, string>> work);
}
