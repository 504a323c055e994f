package org.signalbox.du.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.signalbox.ra.api.binding.BindingException;
import org.signalbox.ra.api.binding.Names;
import org.signalbox.ra.api.binding.Value.Form;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Parses one file. Scalars stay text, so that a number keeps its leading zeros. */
final class YamlReader {
    private static final int DEEPEST = 32;
    private static final int MOST_VALUES = 200_000;
    private static final String QUOTE =
            "; put quotes around a value that begins with one of * & ! % @ { [ or holds \": \"";
    private static final LoadSettings SETTINGS = LoadSettings.builder()
            .setCodePointLimit(Source.LARGEST)
            .setMaxAliasesForCollections(MOST_VALUES)
            .build();

    private final Source source;
    private final String text;
    private int values;

    YamlReader(Source source, String text) {
        this.source = source;
        this.text = text;
    }

    YamlValue read(String key) {
        try {
            checkEvents();
            return new Compose(SETTINGS)
                    .composeString(text)
                    .map(root -> convert(root, lineOf(root.getStartMark()), key, 0))
                    .orElseGet(() -> YamlValue.scalar(source, 1, key, Form.EMPTY, ""));
        } catch (MarkedYamlEngineException e) {
            throw syntax(e);
        } catch (ReaderException e) {
            int line = (int) text.chars()
                            .limit(Math.max(0, text.indexOf(e.getCodePoint())))
                            .filter(c -> c == '\n')
                            .count()
                    + 1;
            throw fault(
                    line,
                    "",
                    String.format(Locale.ROOT, "expected text, not the control character U+%04X", e.getCodePoint()));
        } catch (YamlEngineException e) {
            throw fault(0, "", "expected YAML: " + e.getMessage());
        }
    }

    /** The composer recurses without a limit, and takes the start of a password such as {@code !abc def} for a tag. */
    private void checkEvents() {
        int depth = 0;
        for (Event event : new Parse(SETTINGS).parseString(text)) {
            if (event instanceof CollectionStartEvent && ++depth > DEEPEST) {
                throw tooDeep(lineOf(event.getStartMark()));
            }
            if (event instanceof CollectionEndEvent) {
                depth--;
            }
            if (event instanceof ScalarEvent scalar
                    && scalar.getTag()
                            .filter(tag -> !tag.equals("tag:yaml.org,2002:str"))
                            .isPresent()) {
                throw fault(lineOf(event.getStartMark()), "", "expected no YAML tag" + QUOTE);
            }
        }
    }

    private YamlValue convert(Node node, int line, String key, int depth) {
        if (depth > DEEPEST) {
            throw tooDeep(line);
        }
        if (++values > MOST_VALUES) {
            throw fault(line, "", "expected up to " + MOST_VALUES + " values in a file, counting each use of an alias");
        }
        if (node instanceof MappingNode mapping) {
            return mapping(mapping, line, key, depth);
        }
        if (node instanceof SequenceNode sequence) {
            List<YamlValue> items = new ArrayList<>();
            for (Node item : sequence.getValue()) {
                items.add(convert(
                        item,
                        lineOf(item.getStartMark()),
                        BindingException.join(key, String.valueOf(items.size())),
                        depth + 1));
            }
            return new YamlValue(source, line, key, Form.LIST, "", items, Map.of());
        }
        ScalarNode scalar = (ScalarNode) node;
        Form form = !scalar.isPlain()
                ? Form.TEXT
                : switch (scalar.getValue()) {
                    case "" -> Form.EMPTY;
                    case "~", "null" -> Form.NULL;
                    default -> Form.TEXT;
                };
        return YamlValue.scalar(source, line, key, form, scalar.getValue());
    }

    private YamlValue mapping(MappingNode node, int line, String key, int depth) {
        Map<String, YamlValue> entries = new LinkedHashMap<>();
        for (NodeTuple tuple : node.getValue()) {
            int keyLine = lineOf(tuple.getKeyNode().getStartMark());
            if (!(tuple.getKeyNode() instanceof ScalarNode scalar)) {
                throw fault(keyLine, key, "expected a plain key" + QUOTE);
            }
            String name = scalar.getValue();
            String inner = BindingException.join(key, Names.shown(name));
            YamlValue earlier = entries.put(name, convert(tuple.getValueNode(), keyLine, inner, depth + 1));
            if (earlier != null) {
                throw fault(keyLine, inner, "expected each key once, but this is also on line " + earlier.line());
            }
        }
        YamlValue include = entries.remove("include");
        YamlValue own = new YamlValue(source, line, key, Form.MAP, "", List.of(), entries);
        return include == null ? own : own.over(included(include, key));
    }

    private YamlValue included(YamlValue include, String key) {
        String expectation = "expected the name of a file or folder to include";
        YamlValue merged = include.emptied();
        for (YamlValue name :
                include.form() == Form.LIST || include.form() == Form.EMPTY ? include.items() : List.of(include)) {
            if (name.form() != Form.TEXT) {
                throw name.fault(expectation);
            }
            merged = source.include(YamlValue.scalar(source, name.line(), key, Form.TEXT, name.raw()), expectation)
                    .over(merged);
        }
        return merged;
    }

    /** The library's own message quotes the line, which may hold a secret. */
    private BindingException syntax(MarkedYamlEngineException error) {
        int line = lineOf(error.getProblemMark());
        String written = text.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
        if (written.matches(" *\t.*")) {
            return fault(line, "", "expected spaces for indentation, not a tab");
        }
        if (text.lines().skip(Math.max(0, line - 2)).limit(2).anyMatch(near -> near.matches("[ \\w-]*:?\\u00A0.*"))) {
            return fault(line, "", "expected plain spaces, but this line or the one before has a no-break space");
        }
        String problem = error.getProblem();
        if (problem.contains("alias") || String.valueOf(error.getContext()).contains("alias")) {
            return fault(line, "", "expected the name of an anchor after *" + QUOTE);
        }
        int start = lineOf(error.getContextMark());
        return fault(
                line,
                "",
                "expected YAML, but " + problem.replaceFirst("^expected", "it needs")
                        + (start > 0 && start != line ? " (in what begins on line " + start + ")" : "")
                        + "; check the indentation, brackets and quotes");
    }

    private BindingException tooDeep(int line) {
        return fault(line, "", "expected values nested no more than " + DEEPEST + " deep");
    }

    private BindingException fault(int line, String key, String expectation) {
        return YamlValue.scalar(source, line, key, Form.EMPTY, "").fault(expectation);
    }

    private static int lineOf(Optional<Mark> mark) {
        return mark.map(found -> found.getLine() + 1).orElse(0);
    }
}
