using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Scorecards.Core;

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Width512(Vector512<double> value) : IWidth<Width512>
{
    private readonly Vector512<double> _value = value;

    public static int Count => 8;

    public static Width512 operator +(Width512 left, Width512 right) => new(left._value + right._value);

    public static Width512 operator -(Width512 left, Width512 right) => new(left._value - right._value);

    public static Width512 operator *(Width512 left, Width512 right) => new(left._value * right._value);

    public static Width512 operator /(Width512 left, Width512 right) => new(left._value / right._value);

    public static Width512 All(double value) => new(Vector512.Create(value));

    public static Width512 Load(double* source) => new(Vector512.Load(source));

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    public static Width512 LookUp(double* table, int entries, byte* codes) => new(Avx512F.IsSupported && entries <= 16
        ? Avx512F.PermuteVar8x64x2(Vector512.Load(table), Avx512F.ConvertToVector512Int64(Vector128.CreateScalarUnsafe(*(long*)codes).AsByte()), Vector512.Load(table + 8))
        : Vector512.Create(table[codes[0]], table[codes[1]], table[codes[2]], table[codes[3]], table[codes[4]], table[codes[5]], table[codes[6]], table[codes[7]]));

    public static Width512 MultiplyAdd(Width512 left, Width512 right, Width512 addend) => new(Vector512.FusedMultiplyAdd(left._value, right._value, addend._value));

    public static Width512 Sqrt(Width512 value) => new(Vector512.Sqrt(value._value));

    public static Width512 IfLess(Width512 left, Width512 right, Width512 then, Width512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left._value, right._value), then._value, otherwise._value));

    public static Width512 ShiftToExponent(Width512 value) => new((value._value.AsInt64() << 52).AsDouble());

    public void Store(double* destination) => _value.Store(destination);
}
