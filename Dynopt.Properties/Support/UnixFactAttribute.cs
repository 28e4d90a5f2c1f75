namespace Dynopt.Properties.Support;

/// <summary>A test that needs <c>sh</c> or signals.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs a POSIX system." : null;
}
