using System.Text.Json.Serialization;

namespace Scorecards.Data;

/// <summary>Apart from <see cref="Json"/>, whose types every run of training must load.</summary>
[JsonSerializable(typeof(Exploration))]
[JsonSerializable(typeof(SimulationResults))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class StudyJson : JsonSerializerContext;
