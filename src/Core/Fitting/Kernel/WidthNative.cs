using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Scorecards.Core;

/// <summary>The runtime's own width: four doubles with AVX2, two on Arm.</summary>
internal readonly unsafe struct WidthNative(Vector<double> value) : IWidth<WidthNative>
{
    private readonly Vector<double> _value = value;

    public static int Count => Vector<double>.Count;

    public static WidthNative operator +(WidthNative left, WidthNative right) => new(left._value + right._value);

    public static WidthNative operator -(WidthNative left, WidthNative right) => new(left._value - right._value);

    public static WidthNative operator *(WidthNative left, WidthNative right) => new(left._value * right._value);

    public static WidthNative operator /(WidthNative left, WidthNative right) => new(left._value / right._value);

    public static WidthNative All(double value) => new(new Vector<double>(value));

    public static WidthNative Load(double* source) => new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WidthNative LookUp(double* table, int entries, byte* codes) => new(
        Vector<double>.Count == 2 ? Vector128.Create(table[codes[0]], table[codes[1]]).AsVector()
        : Vector<double>.Count == 4 ? Vector256.Create(table[codes[0]], table[codes[1]], table[codes[2]], table[codes[3]]).AsVector()
        : Vector512.Create(table[codes[0]], table[codes[1]], table[codes[2]], table[codes[3]], table[codes[4]], table[codes[5]], table[codes[6]], table[codes[7]]).AsVector());

    public static WidthNative MultiplyAdd(WidthNative left, WidthNative right, WidthNative addend) => new(Vector.FusedMultiplyAdd(left._value, right._value, addend._value));

    public static WidthNative Sqrt(WidthNative value) => new(Vector.SquareRoot(value._value));

    public static WidthNative IfLess(WidthNative left, WidthNative right, WidthNative then, WidthNative otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(left._value, right._value), then._value, otherwise._value));

    public static WidthNative ShiftToExponent(WidthNative value) => new(Vector.AsVectorDouble(Vector.AsVectorInt64(value._value) << 52));

    public void Store(double* destination) => _value.Store(destination);
}
