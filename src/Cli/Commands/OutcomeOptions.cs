using System.CommandLine;

namespace Scorecards.Cli;

/// <summary>Where a later table keeps its outcomes, if not where the model expects them.</summary>
internal sealed class OutcomeOptions
{
    private readonly Option<string> _target = new("--target") { Description = "The column of outcomes. Default: the model's." };
    private readonly Option<string[]> _bad = new("--bad") { Description = "The target's value for bad; may be repeated. Default: the model's." };
    private readonly Option<string> _weight = new("--weight") { Description = "The column of weights. Default: the model's." };
    private readonly Option<string> _spec = new("--spec") { Description = "A YAML file whose outcome, weight, grades, cut-off, profit and protected columns outrank the model's." };

    public static Argument<string> ModelFileArgument() => new("model") { Description = "A model.json, or the folder that holds it." };

    /// <summary>A flag's number, which must lie in a range.</summary>
    public static double? Number(ParseResult parsed, Option<string> option, double least, double most) => parsed.GetValue(option) is not { } text
        ? null
        : NumberText.TryParse(text, out var number) && number >= least && number <= most
            ? number
            : throw new BadInputException($"`{option.Name}` cannot be {Wording.Quote(text)}. Give a number from {least:0.#########} to {most:0.#########}.");

    public void AddTo(Command command) => Array.ForEach<Option>([_target, _bad, _weight, _spec], command.Add);

    public Spec Read(ParseResult parsed)
    {
        var spec = parsed.GetValue(_spec) is { } path ? SpecReader.Load(path) : new Spec();
        spec = parsed.GetValue(_bad) is [_, ..] bad ? spec with { Bad = bad, Good = [] } : spec;
        return spec with { Target = parsed.GetValue(_target) ?? spec.Target, Weight = parsed.GetValue(_weight) ?? spec.Weight };
    }
}
