using System.Runtime.CompilerServices;

namespace Scorecards.Core;

internal static class Bernoulli
{
    /// <summary>
    /// A row's weighted log-likelihood, its residual w (y − p), and √(w p (1 − p)).
    /// It works from e^−|z|, which cannot overflow, and never subtracts a probability from 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T LogLikelihood, T Residual, T RootVariance) At<T>(T logit, T bad, T weight)
        where T : struct, IWidth<T>
    {
        T zero = T.All(0), one = T.All(1);

        // Flipping the sign for a good makes z the log odds of what happened.
        var sign = T.MultiplyAdd(bad, T.All(2), T.All(-1));
        var z = sign * logit;
        var odds = PortableMath.ExpOfNegative(T.IfLess(z, zero, z, zero - z));
        var likelier = one / (one + odds);
        return (
            weight * (T.IfLess(z, zero, z, zero) - PortableMath.LogOnePlus(odds)),
            weight * sign * T.IfLess(z, zero, likelier, odds * likelier),
            T.Sqrt(weight * odds) * likelier);
    }
}
