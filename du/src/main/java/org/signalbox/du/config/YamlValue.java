package org.signalbox.du.config;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.signalbox.ra.api.binding.BindingException;
import org.signalbox.ra.api.binding.Value;

/** A value with the place where it was written. The line of a map's entry is that of its key. */
record YamlValue(
        Source source,
        int line,
        String key,
        Form form,
        String raw,
        List<YamlValue> items,
        Map<String, YamlValue> entries)
        implements Value {

    static YamlValue scalar(Source source, int line, String key, Form form, String raw) {
        return new YamlValue(source, line, key, form, raw, List.of(), Map.of());
    }

    @Override
    public String text() {
        return References.expand(raw, source);
    }

    @Override
    public Path path() {
        return source.resolve(text());
    }

    @Override
    public boolean isOff() {
        return form == Form.TEXT && raw.equals("off");
    }

    /** A scalar names a profile. */
    @Override
    public YamlValue asRecord() {
        return form == Form.TEXT
                ? source.include(this, "expected keys with values, off, or the name of a profile")
                : this;
    }

    /** Returns this laid over another value: maps merge, and anything else replaces. */
    YamlValue over(YamlValue base) {
        if (form == Form.EMPTY && base.form == Form.MAP) {
            return base;
        }
        if (form != Form.MAP || base.isOff()) {
            return this;
        }
        Map<String, YamlValue> merged = new LinkedHashMap<>(base.asRecord().entries);
        entries.forEach((name, entry) -> merged.merge(name, entry, (under, above) -> above.over(under)));
        return withEntries(merged);
    }

    YamlValue withEntries(Map<String, YamlValue> changed) {
        return new YamlValue(source, line, key, Form.MAP, "", List.of(), changed);
    }

    YamlValue emptied() {
        return withEntries(Map.of());
    }

    BindingException fault(String expectation) {
        return new BindingException(key, this, expectation);
    }

    String place() {
        return source.file() + (line > 0 ? ":" + line : "");
    }

    /** Leaves out the text, which may be a secret. */
    @Override
    public String toString() {
        return place();
    }
}
