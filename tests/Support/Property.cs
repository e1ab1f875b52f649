using CsCheck;

namespace KarmaLane.Tests;

internal static class Property
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
    public static void Holds<T>(this Gen<T> cases, Action<T> check, int count = 300)
    {
        for (var seed = 1u; seed <= count; seed++)
        {
            cases.Sample(check, seed: new PCG(1, seed).ToString(), iter: 1, threads: 1);
        }
    }
}
