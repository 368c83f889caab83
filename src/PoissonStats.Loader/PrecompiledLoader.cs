using System.Management.Automation;
using System.Reflection;
using System.Runtime.InteropServices;

namespace PoissonStats.Loader;

/// <summary>
/// Loads the copy of the module that is precompiled for this platform, if there is one. The runtime refuses the copy
/// for another system or processor, and a manifest cannot choose, so it names this assembly first.
/// </summary>
public sealed class PrecompiledLoader : IModuleAssemblyInitializer
{
    // Not RuntimeInformation.RuntimeIdentifier, which may name a distribution.
    private static string Platform => $"{SystemName}-{ProcessorName}";

    private static string SystemName =>
        OperatingSystem.IsLinux() ? "linux"
        : OperatingSystem.IsMacOS() ? "osx"
        : OperatingSystem.IsWindows() ? "win"
        : "other";

    private static string ProcessorName => RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();

    /// <summary>
    /// Runs before PowerShell asks for the portable copy. Both are one build, so the runtime then answers with
    /// the one that it holds, and finds the core beside that.
    /// </summary>
    public void OnImport()
    {
        string folder = Path.GetDirectoryName(typeof(PrecompiledLoader).Assembly.Location)!;
        string module = Path.Combine(folder, "precompiled", Platform, "PoissonStats.dll");
        if (File.Exists(module))
        {
            Assembly.LoadFrom(module);
        }
    }
}
