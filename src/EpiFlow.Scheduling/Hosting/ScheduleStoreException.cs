namespace EpiFlow.Scheduling.Hosting;

/// <summary>The store cannot be reached or read. The message gives the remedy.</summary>
internal sealed class ScheduleStoreException(string message) : IOException(message);
