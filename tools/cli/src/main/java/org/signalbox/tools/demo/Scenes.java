package org.signalbox.tools.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.signalbox.tools.lab.Lab;

/** Finds the scenes by name, and plays them. */
public final class Scenes {
    public static final String DEFAULT = "delivery";
    private static final List<String> NAMES =
            List.of(DEFAULT, "home-routing", "relay", "missed-call", "presence", "m2m", "sip", "failover");

    private Scenes() {}

    public static Map<String, Scene> all() {
        Map<String, Scene> scenes = new LinkedHashMap<>();
        NAMES.forEach(name -> load(name).ifPresent(scene -> scenes.put(name, scene)));
        return scenes;
    }

    /** Plays a scene in a lab of its own, which is removed afterwards, on an interrupt too. */
    public static void play(Scene scene, PrintWriter out, boolean colour) throws IOException {
        play(scene, new Lab(), out, colour);
    }

    /** Plays a scene in this lab, and closes it. */
    public static void play(Scene scene, Lab lab, PrintWriter out, boolean colour) throws IOException {
        try (lab) {
            Thread cleaner = new Thread(() -> closeOnExit(lab, out), "demo-cleaner");
            Runtime.getRuntime().addShutdownHook(cleaner);
            try {
                out.println(scene.summary());
                out.println("Starting the node and the lab network on loopback ...");
                out.flush();
                scene.setUp(lab);
                scene.play(new Stage(lab, out, colour));
            } finally {
                Runtime.getRuntime().removeShutdownHook(cleaner);
            }
        }
    }

    private static void closeOnExit(Lab lab, PrintWriter out) {
        try {
            lab.close();
        } catch (IOException e) {
            out.println("Could not remove " + lab.folder() + ": " + e.getMessage());
            out.flush();
        }
    }

    private static Optional<Scene> load(String name) {
        String type = Pattern.compile("(?:^|-)(\\w)")
                .matcher(name)
                .replaceAll(first -> first.group(1).toUpperCase(Locale.ROOT));
        try {
            return Optional.of(Class.forName(Scenes.class.getPackageName() + "." + type + "Scene")
                    .asSubclass(Scene.class)
                    .getDeclaredConstructor()
                    .newInstance());
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the scene " + name + " cannot be made", e);
        }
    }
}
