package org.signalbox.ra.api.settings;

import java.util.Set;

/** The lab's passwords and tokens are published, so they may guard nothing but loopback. */
public final class LabCredentials {
    private static final Set<String> PUBLISHED = Set.of("lab-token", "chat-token", "labpass", "chatpass");

    private LabCredentials() {}

    public static boolean isPublished(String secret) {
        return PUBLISHED.contains(secret);
    }
    /** Throws a {@link SettingException} for the key if a published secret would guard a reachable address. */
    public static void refuseOffLoopback(Endpoint listen, String key, Secret secret) {
        if (!listen.isLoopback() && isPublished(secret.value())) {
            throw new SettingException(
                    key, "expected a secret of your own: the lab's are public, and " + listen + " is not loopback");
        }
    }
}
