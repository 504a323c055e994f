package org.signalbox.ra.http;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.HttpStatus;
import org.signalbox.ra.api.binding.Names;
import org.signalbox.ra.api.binding.Plain;
import org.signalbox.ra.api.http.Route;

/** Describes routes as an OpenAPI 3.1 document. */
final class OpenApi {
    private static final Pattern PATH_PARAMETER = Pattern.compile("\\{(\\w+)}");

    private final Schemas schemas = new Schemas();

    private OpenApi() {}

    static Map<String, Object> describe(List<Route> routes) {
        OpenApi api = new OpenApi();
        Map<String, Map<String, Object>> paths = new TreeMap<>();
        for (Route route : routes) {
            paths.computeIfAbsent(route.path(), path -> new TreeMap<>())
                    .put(route.method().toLowerCase(Locale.ROOT), api.operation(route));
        }
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("openapi", "3.1.0");
        document.put("info", sorted("title", "Signalbox", "version", "1"));
        document.put("paths", paths);
        document.put(
                "components",
                sorted(
                        "schemas",
                        api.schemas.components(),
                        "securitySchemes",
                        Map.of("bearer", sorted("type", "http", "scheme", "bearer"))));
        return document;
    }

    static String roles(Route route) {
        return route.allowed().stream()
                .sorted()
                .map(role -> Plain.PUBLIC.of(role).toString())
                .collect(Collectors.joining(" or "));
    }

    private Map<String, Object> operation(Route route) {
        Map<String, Object> operation = new LinkedHashMap<>();
        boolean open = route.allowed().isEmpty();
        operation.put(
                "operationId",
                Names.camel(route.method().toLowerCase(Locale.ROOT)
                        + route.path()
                                .replace("{", "by-")
                                .replaceAll("\\W+", "-")
                                .replaceAll("-$", "")));
        operation.put("summary", route.summary());
        operation.put("description", open ? "Needs no token." : "Needs the role " + roles(route) + ".");
        operation.put("security", open ? List.of() : List.of(Map.of("bearer", List.of())));
        operation.put("parameters", parameters(route));
        Route.Content request = route.request();
        if (request != null) {
            operation.put(
                    "requestBody",
                    sorted("required", request instanceof Route.Content.Document, "content", content(request)));
        }
        Map<String, Object> responses = new TreeMap<>();
        route.replies()
                .forEach((status, content) ->
                        responses.put(status.toString(), response(HttpStatus.getMessage(status), content(content))));
        responses.put(
                "default",
                response(
                        "A problem",
                        Map.of(
                                ProblemDocument.MEDIA_TYPE,
                                Map.of("schema", schemas.reference(ProblemDocument.class)))));
        operation.put("responses", responses);
        return operation;
    }

    private static List<Object> parameters(Route route) {
        List<Object> parameters = new ArrayList<>();
        PATH_PARAMETER
                .matcher(route.path())
                .results()
                .forEach(found -> parameters.add(parameter(found.group(1), "path", "required", true)));
        route.parameters()
                .forEach(declared -> parameters.add(parameter(
                        declared.name(),
                        declared.inHeader() ? "header" : "query",
                        "description",
                        declared.description())));
        return parameters;
    }

    private static Map<String, Object> parameter(String name, String place, String key, Object value) {
        return new TreeMap<>(Map.of("name", name, "in", place, "schema", Map.of("type", "string"), key, value));
    }

    private static Map<String, Object> response(String description, Map<String, Object> content) {
        return content.isEmpty()
                ? Map.of("description", description)
                : sorted("description", description, "content", content);
    }

    private Map<String, Object> content(Route.Content content) {
        Map<String, Object> types = new TreeMap<>();
        if (content instanceof Route.Content.Document document) {
            types.put(
                    Route.JSON,
                    Map.of(
                            "schema",
                            document.paged() ? schemas.page(document.type()) : schemas.reference(document.type())));
        } else if (content instanceof Route.Content.Media media) {
            media.types().forEach(type -> types.put(type, Map.of()));
        }
        return types;
    }

    private static Map<String, Object> sorted(String firstKey, Object first, String secondKey, Object second) {
        return new TreeMap<>(Map.of(firstKey, first, secondKey, second));
    }
}
