namespace EpiFlow.Models;

/// <summary>A model that cannot work. The message gives the place, the cause and the remedy, and is shown to the user as it is.</summary>
internal sealed class ModelException(string place, string problem) : Exception(place.Length == 0 ? problem : $"{place}: {problem}");
