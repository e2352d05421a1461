using System.Text;
using System.Text.RegularExpressions;

namespace Snab.Core.Http;

internal static partial class Replies
{
    private const int MaxBodyBytes = 4096;
    private const int MaxReasonLength = 200;

    extension(HttpResponseMessage reply)
    {
        /// <summary>The server is overloaded or in trouble, which may pass.</summary>
        public bool IsBusy => (int)reply.StatusCode is 429 or >= 500;

        public string MediaType => reply.Content.Headers.ContentType?.MediaType ?? "";

        /// <summary>The status of a refusal, and any reason that its body gives as JSON, XML or plain text.</summary>
        public string ReadRefusal(CancellationToken cancellation)
        {
            var body = StartOfBody(reply, cancellation);
            var found = ReasonField().Match(body);
            var isPlain = reply.MediaType is "text/plain" or "";
            var reason = found.Success || !isPlain ? found.Groups["text"].Value : body.Split('\n')[0];
            // The server's words must not steer the terminal, or show the token.
            if (reply.RequestMessage?.Headers.Authorization?.Parameter is { } token)
                reason = reason.Replace(token, "***");
            reason = string.Concat(reason.Where(c => !char.IsControl(c)).Take(MaxReasonLength)).Trim();
            return reason == "" ? $"{(int)reply.StatusCode}" : $"{(int)reply.StatusCode} ({reason})";
        }
    }

    private static string StartOfBody(HttpResponseMessage reply, CancellationToken cancellation)
    {
        try
        {
            var bytes = new byte[MaxBodyBytes];
            var body = reply.Content.ReadAsStreamAsync(cancellation).GetAwaiter().GetResult();
            var reading = body.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false, cancellation);
            return Encoding.UTF8.GetString(bytes, 0, reading.AsTask().GetAwaiter().GetResult());
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            return "";
        }
    }

    // A message, or else a code. The greedy start lets each form be tried on the whole body before the next.
    [GeneratedRegex(
        """
            (?s) \A (?: .* "message" \s*:\s* "(?<text>(\\.|[^"\\])*)" | .* "(error|code)" \s*:\s* "(?<text>[^"]*)"
                      | .* <Message>(?<text>[^<]*) | .* <Code>(?<text>[^<]*) )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex ReasonField();
}
