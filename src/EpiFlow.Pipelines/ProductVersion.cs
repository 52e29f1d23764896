using System.Reflection;

namespace EpiFlow.Pipelines;

/// <summary>The release's version number, as published runs and web requests give it.</summary>
internal static class ProductVersion
{
    public static string Text { get; } =
        typeof(ProductVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];
}
