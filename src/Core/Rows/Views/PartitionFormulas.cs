using System.Buffers;
using System.Runtime.CompilerServices;
using Scorecards.Core.Basics;
using Scorecards.Core.Card;
using Scorecards.Core.Formulas;

namespace Scorecards.Core.Rows;

/// <summary>Works out formulas on a partition, and turns its columns into their values and back.</summary>
/// <param name="derivation">Its inputs have the decimal marks of this table.</param>
internal sealed class PartitionFormulas(Partition rows, CompiledDerivation derivation)
{
    public DerivedRows Derived =>
        field ??= new DerivedRows(derivation, rows.RowCount, input => Read(input, rows[input.Column.Name]));

    /// <summary>A raw column as a formula reads it. Each distinct value is understood once.</summary>
    public static InputValues Read(Input input, PartitionColumn column) => Read(input.Type, ReaderOf(input), column);

    /// <summary>The same with a reader that is kept, since making one costs more than reading an applicant.</summary>
    public static InputValues Read(FormulaType type, InputReader reader, PartitionColumn column) =>
        type == FormulaType.Number ? ReadNumbers(reader, column) : ReadCells(type, reader, column);

    public static InputReader ReaderOf(Input input) => new(input, input.Column.Decimal ?? DecimalMark.Point);

    /// <summary>A column that holds a formula's values. A condition becomes the numbers 1 and 0.</summary>
    public static PartitionColumn ToColumn(Values values, FormulaType type) =>
        type switch
        {
            FormulaType.Text => ToTexts(values),
            FormulaType.Date => DateColumn.Of([.. Enumerable.Range(0, values.Numbers.Length).Select(values.Date)]),
            _ => NumberColumn.Of(values.Numbers),
        };

    /// <summary>The raw columns that expressions read. A caller loads them with the others that it needs.</summary>
    public IEnumerable<string> ColumnsOf(params IReadOnlyCollection<Expression> expressions) =>
        derivation.InputsOf(expressions).Select(input => input.Column.Name);

    /// <summary>An expression's values. They must not be used in its <see cref="Unreadable"/> rows.</summary>
    public Values Evaluate(Expression expression) => Derived.Evaluate(expression);

    /// <summary>The rows in which an expression cannot read some input, or null if there are none.</summary>
    public UnreadableRows? Unreadable(Expression expression)
    {
        if (Derived.Unreadable(derivation.InputsOf(expression)) is not { } inputs)
        {
            return null;
        }

        var described = new Dictionary<(Input, int), UnreadableCell>();
        var cells = new UnreadableCell?[inputs.Length];
        for (var row = 0; row < cells.Length; row++)
        {
            if (inputs[row] is not { } input)
            {
                continue;
            }

            var column = rows[input.Column.Name];
            var code = column.Codes[row];
            if (!described.TryGetValue((input, code), out var cell))
            {
                cell = Describe(input, column.Text(code).Trim());
                described[(input, code)] = cell;
            }

            cells[row] = cell;
        }

        return new UnreadableRows(cells);
    }

    private static InputValues ReadCells(FormulaType type, InputReader reader, PartitionColumn column) =>
        InputValues.Of(type, column.MapCodes(code => ReadCell(reader, column, code)), column.Codes);

    private static InputCell ReadCell(InputReader reader, PartitionColumn column, int code) =>
        reader.Read(column.Read(reader.Cells, code), () => column.Text(code), () => column.ReadDate(code));

    /// <summary>Nearly every value of such a column is a measurement, and those are read together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static InputValues ReadNumbers(InputReader reader, PartitionColumn column)
    {
        var numbers = ArrayPool<double>.Shared.Rent(column.DistinctCount);
        column.ReadNumbers(reader.Cells, numbers.AsSpan(0, column.DistinctCount));
        var arePlain = true;
        for (var code = 0; code < column.DistinctCount; code++)
        {
            if (!double.IsFinite(numbers[code]))
            {
                var cell = ReadCell(reader, column, code);
                numbers[code] = cell.Number;
                arePlain &= cell is { IsUnreadable: false, Code: < 0 };
            }
        }

        var values = arePlain
            ? new InputValues(Values.Of(Spread(numbers, column.Codes)))
            : WithOtherCells(reader, column, numbers);
        ArrayPool<double>.Shared.Return(numbers);
        return values;
    }

    /// <summary>A column of numbers that also has special codes, or cells that cannot be read.</summary>
    private static InputValues WithOtherCells(InputReader reader, PartitionColumn column, double[] numbers)
    {
        var cells = column.MapCodes(code =>
            double.IsFinite(numbers[code]) ? new InputCell(numbers[code] + 0.0) : ReadCell(reader, column, code)
        );
        return InputValues.Of(FormulaType.Number, cells, column.Codes);
    }

    /// <summary>Gives each row the number of its code. Adding zero turns -0 into 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Spread(double[] ofCode, ushort[] codes)
    {
        var numbers = GC.AllocateUninitializedArray<double>(codes.Length);
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = ofCode[codes[row]] + 0.0;
        }

        return numbers;
    }

    private static TextColumn ToTexts(Values values)
    {
        var builder = new TextColumnBuilder(values.Codes.Length);
        var codes = new ushort?[values.Texts.Length];
        foreach (var index in values.Codes)
        {
            if (codes[index] is { } known)
            {
                builder.Repeat(known);
            }
            else
            {
                codes[index] = builder.Add(values.Texts[index] ?? "");
            }
        }

        return builder.Build();
    }

    private static UnreadableCell Describe(Input input, string text)
    {
        var reader = ReaderOf(input).Cells;
        var why = CellWarnings.WhyUnreadable(input, reader, text);
        return new UnreadableCell(input.Column.Name, text, why, CellWarnings.Unreadable(input, reader, text));
    }
}
