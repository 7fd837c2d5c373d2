using Microsoft.AspNetCore.Http.HttpResults;

namespace Scorecards.Gateway;

internal static class ValidationRoutes
{
    public static void Map(RouteGroupBuilder api) =>
        api.MapPost("/jobs/validate", SubmitAsync).RequireAuthorization(Roles.Model).WithTags("Jobs").WithSummary("Submits the validation of a model on accounts with known outcomes.");

    private static Task<Accepted<JobView>> SubmitAsync(ValidateRequest request, HttpContext context, JobDesk desk)
    {
        ModelFile.Parse(request.ModelJson, "modelJson");
        SpecReader.Parse(request.Spec, "spec");
        if (request.AgainstJson is { } json)
        {
            ModelFile.Parse(json, "againstJson");
        }

        return desk.SubmitTableAsync(context, ValidateRequest.Kind, request);
    }
}
