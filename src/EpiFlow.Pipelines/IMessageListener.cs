namespace EpiFlow.Pipelines;

/// <summary>Takes what a user should be told while work goes on, on a console or in a log.</summary>
internal interface IMessageListener
{
    void Note(string message);

    void Warn(string message);
}
