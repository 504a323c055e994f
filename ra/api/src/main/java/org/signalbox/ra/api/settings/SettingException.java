package org.signalbox.ra.api.settings;

/** Thrown by the constructor of a settings record, so that the error points at one of its keys. */
public final class SettingException extends IllegalArgumentException {
    private final String key;

    /**
     * Blames one key.
     *
     * @param key the key as the file spells it; a dotted path such as {@code routes.2.via} reaches further in
     * @param expectation a phrase such as "expected the name of an association"
     */
    public SettingException(String key, String expectation) {
        super(expectation);
        this.key = key;
    }

    public String key() {
        return key;
    }
}
