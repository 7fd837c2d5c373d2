namespace Scorecards.Core.Formulas;

/// <summary>Works out formulas on some rows. Each raw column is read once, and each derived one made once.</summary>
/// <param name="read">Reads a raw column, with an <see cref="InputReader"/>.</param>
/// <param name="aggregate">Works out an aggregate, where the rows are accounts.</param>
internal sealed class DerivedRows(
    CompiledDerivation derivation,
    int count,
    Func<Input, InputValues> read,
    Func<Aggregate, Values>? aggregate = null
) : IFormulaRows
{
    private const int UsualInputs = 16;

    private readonly Dictionary<Input, InputValues> _inputs = new(UsualInputs);
    private readonly Dictionary<string, Values> _derived = [];

    public int Count => count;

    /// <summary>Gives other values to a derived column, by its name, before any formula reads it.</summary>
    public Func<string, Values, Values>? Amend { get; init; }

    public Values Evaluate(Expression expression) => Evaluator.Evaluate(expression, this);

    public Values Read(Leaf leaf) =>
        leaf switch
        {
            Input input => InputOf(input).Values,
            HoldsCode test => InputOf(test.Input).Holding(test.Code, count),
            Derived derived => DerivedOf(derived),
            Aggregate summary when aggregate is not null => aggregate(summary),
            _ => throw new InvalidOperationException("These rows have no events to aggregate."),
        };

    /// <summary>
    /// For each row, the first of the inputs that cannot be read there, or null if every row can be read. A formula
    /// takes such a cell for missing, so its value in that row must not be used.
    /// </summary>
    public Input?[]? Unreadable(IEnumerable<Input> inputs)
    {
        Input?[]? faults = null;
        foreach (var input in inputs)
        {
            if (InputOf(input).Unreadable is not { } isUnreadable)
            {
                continue;
            }

            faults ??= new Input?[count];
            for (var row = 0; row < count; row++)
            {
                faults[row] ??= isUnreadable[row] ? input : null;
            }
        }

        return faults;
    }

    private InputValues InputOf(Input input)
    {
        if (!_inputs.TryGetValue(input, out var values))
        {
            values = read(input);
            _inputs[input] = values;
        }

        return values;
    }

    private Values DerivedOf(Derived derived)
    {
        if (_derived.TryGetValue(derived.Name, out var values))
        {
            return values;
        }

        // The columns are made in order, so that a long chain of formulas does not deepen the stack.
        foreach (var column in derivation.ColumnsOf(derived))
        {
            if (!_derived.ContainsKey(column.Name))
            {
                var worked = Evaluate(column.Expression);
                _derived[column.Name] = Amend?.Invoke(column.Name, worked) ?? worked;
            }
        }

        return _derived[derived.Name];
    }
}
