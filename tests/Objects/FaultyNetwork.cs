using System.Net;
using Amazon.Runtime;

namespace Scorecards.Tests;

public enum NetworkFault
{
    None,

    /// <summary>The store answers 503, and does nothing.</summary>
    Busy,

    /// <summary>The store does what it is asked, but its reply is lost.</summary>
    LostReply,

    /// <summary>The body of the reply ends half way.</summary>
    BrokenBody,

    /// <summary>A web page answers in place of the store.</summary>
    WebPage,

    /// <summary>The reply is the start of a list, without the token that leads to the rest.</summary>
    StartOfList,

    /// <summary>The reply lists a key with two slashes in a row, which S3 allows and the store here does not.</summary>
    DoubledSlash,
}

/// <summary>Stands between the product's store and the real one, and spoils the requests that a test chooses.</summary>
/// <param name="faultOf">Is given the number of each request, from 1.</param>
internal sealed class FaultyNetwork(Func<int, NetworkFault> faultOf) : HttpClientFactory
{
    private int _requests;

    public int Requests => _requests;

    public S3Store StoreOf(ObjectServer server, int attempts)
    {
        var config = server.NewConfig();
        config.HttpClientFactory = this;
        return new S3Store(S3Connection.Open(config, () => ObjectServer.Credentials, attempts, TimeProvider.System));
    }

    public override HttpClient CreateHttpClient(IClientConfig clientConfig) => new(new Handler(NextFault));

    public override bool UseSDKHttpClientCaching(IClientConfig clientConfig) => false;

    private NetworkFault NextFault() => faultOf(Interlocked.Increment(ref _requests));

    private sealed class Handler(Func<NetworkFault> nextFault) : DelegatingHandler(new SocketsHttpHandler())
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            var fault = nextFault();
            if (fault == NetworkFault.Busy)
            {
                var content = new StringContent("<Error><Code>SlowDown</Code></Error>");
                return new HttpResponseMessage(HttpStatusCode.ServiceUnavailable) { Content = content };
            }

            var text = fault switch
            {
                NetworkFault.WebPage => "<!doctype html><html><body>Sign in</body></html>",
                NetworkFault.StartOfList => "<ListBucketResult><IsTruncated>true</IsTruncated></ListBucketResult>",
                NetworkFault.DoubledSlash =>
                    "<ListBucketResult><CommonPrefixes><Prefix>loans//</Prefix></CommonPrefixes></ListBucketResult>",
                _ => null,
            };
            if (text is not null)
            {
                return new HttpResponseMessage(HttpStatusCode.OK) { Content = new StringContent(text) };
            }

            var reply = await base.SendAsync(request, cancellationToken);
            if (fault == NetworkFault.LostReply)
            {
                reply.Dispose();
                throw new HttpRequestException("The connection was reset.");
            }

            if (fault == NetworkFault.BrokenBody && reply.StatusCode == HttpStatusCode.PartialContent)
            {
                var whole = await reply.Content.ReadAsByteArrayAsync(cancellationToken);
                var half = new ByteArrayContent(whole[..(whole.Length / 2)]);
                reply.Content.Headers.ToList().ForEach(header => half.Headers.Add(header.Key, header.Value));
                reply.Content = half;
            }

            return reply;
        }
    }
}
