package org.signalbox.ra.http;

import java.util.List;
import java.util.Map;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.http.Json;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.http.Response;
import org.signalbox.sms.Octets;

/** A problem as it is sent (RFC 9457). With no {@code type}, the title is the phrase of the status. */
public record ProblemDocument(
        String title,
        int status,
        String detail,
        @Nullable String field,
        @Nullable List<Problem.BadRow> errors) {
    static final String MEDIA_TYPE = "application/problem+json";

    static Response responseTo(Problem problem, Json json) {
        int status = problem.status();
        byte[] body = json.write(new ProblemDocument(
                HttpStatus.getMessage(status),
                status,
                problem.detail(),
                problem.field(),
                problem.errors().isEmpty() ? null : problem.errors()));
        Map<String, String> headers = switch (status) {
            case 401 -> Map.of("WWW-Authenticate", "Bearer");
            case 429, 503 -> Map.of("Retry-After", "1");
            default -> Map.of();
        };
        return new Response(status, headers, new Response.Body.Bytes(MEDIA_TYPE, Octets.of(body)));
    }
}
