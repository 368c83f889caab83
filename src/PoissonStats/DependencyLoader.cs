using System.Management.Automation;
using System.Reflection;
using System.Runtime.Loader;
using PoissonStats.Binding;
using PoissonStats.Common;

namespace PoissonStats;

/// <summary>
/// Loads the third-party libraries into a private context, because a shell's shared context holds only one version of
/// each. They lie in a subfolder, where the runtime does not find them by itself.
/// </summary>
public sealed class DependencyLoader : IModuleAssemblyInitializer
{
    private static readonly Assembly Module = typeof(DependencyLoader).Assembly;
    private static readonly string Folder = Path.Combine(Path.GetDirectoryName(Module.Location)!, "dependencies");
    private static readonly AssemblyLoadContext Context = new(nameof(PoissonStats));

    /// <summary>
    /// Words the advice and starts resolving, which outlast Remove-Module as do the objects that need them. Then starts
    /// the warm-up, which needs both.
    /// </summary>
    public void OnImport()
    {
        Advice.Wording = RemedyWording.Of;
        AppDomain.CurrentDomain.AssemblyResolve -= Resolve;
        AppDomain.CurrentDomain.AssemblyResolve += Resolve;
        WarmUp.Start();
    }

    // Unlike AssemblyLoadContext.Resolving, this event says who asks, so no other module is handed these versions.
    private static Assembly? Resolve(object? sender, ResolveEventArgs request)
    {
        if (request.RequestingAssembly is not { } asker || !IsOurs(asker))
        {
            return null;
        }

        string path = Path.Combine(Folder, new AssemblyName(request.Name).Name + ".dll");
        return File.Exists(path) ? Context.LoadFromAssemblyPath(path) : null;
    }

    private static bool IsOurs(Assembly assembly) =>
        assembly.GetName().Name is "PoissonStats" or "PoissonStats.Core"
        || AssemblyLoadContext.GetLoadContext(assembly) == Context;
}
