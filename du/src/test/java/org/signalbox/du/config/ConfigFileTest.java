package org.signalbox.du.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.Endpoint;
import org.signalbox.ra.api.settings.Range;
import org.signalbox.ra.api.settings.Secret;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.sms.Imsi;

class ConfigFileTest {
    @TempDir
    Path folder;

    enum Mode {
        LOAD_SHARE,
        OVERRIDE
    }

    record Link(
            Endpoint peer,
            @Default("load-share") Mode trafficMode,
            @Nullable Secret password) {}

    record Sample(
            @Default("0") String prefix,
            @Default("10") @Range(min = 1, max = 99) int window,
            @Default("[1m, 1h30m]") List<Duration> retries,
            @Default("{}") Map<String, Link> links,
            @Default("[]") List<Link> spares,
            @Nullable Link main,
            @Nullable Path keys,
            @Nullable Imsi imsi) {
        Sample {
            if (spares.size() > 1 && spares.get(0).equals(spares.get(1))) {
                throw new SettingException("spares.1.peer", "expected another peer");
            }
        }
    }

    @Test
    void keepsLeadingZerosAndFillsInDefaults() throws Exception {
        Sample sample = bind("s:\n  prefix: 0049\n  imsi: 001010000000001\n  window: 010\n");
        assertThat(sample)
                .isEqualTo(new Sample(
                        "0049",
                        10,
                        List.of(Duration.ofMinutes(1), Duration.ofMinutes(90)),
                        Map.of(),
                        List.of(),
                        null,
                        null,
                        new Imsi("001010000000001")));
    }

    @Test
    void anEmptySectionIsThereAndOneThatIsOffIsNot() throws Exception {
        Section root = ConfigFile.load(write("a.yaml", "s:\nsmp: off\n"));
        assertThat(root.keys()).containsExactly("s");
        assertThat(root.optional("smp")).isEmpty();
        assertThat(root.optional("s").orElseThrow().bind(Sample.class).window()).isEqualTo(10);
        assertThatThrownBy(() -> root.refuseUnknown(Set.of("s", "smpp")))
                .hasMessageEndingWith("a.yaml:2: smp: unknown key; did you mean smpp?");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
 s:~  windwo: 3 | 2: s.windwo: unknown key; did you mean window?
 s:~  window: 100 | 2: s.window: expected a whole number from 1 to 99
 s:~  window: | 2: s.window: expected a whole number, not nothing
 s:~  retries:~   - 1m~   - 30 | 4: s.retries.1: expected a duration with its unit
 s:~  retries: 1m | 2: s.retries: expected a list
 s:~  main:~    traffic-mode: override | 2: s.main.peer: missing
 s:~  main: {peer: 'a:1', traffic-mode: x} | 2: s.main.traffic-mode: expected one of load-share, override
 s:~  main: nowhere.yaml | 2: s.main: expected keys with values, off, or the name of a profile; there is no
 s:~  spares:~   - peer: a:1~   - peer: a:1 | 4: s.spares.1.peer: expected another peer
 s:~  window: 1~  window: 2 | 3: s.window: expected each key once, but this is also on line 2
 s:~\twindow: 1 | 2: expected spaces for indentation, not a tab
 s:~  prefix:\u00A01~  window: 2 | 3: expected plain spaces
             s:~  prefix: *141* | 2: expected the name of an anchor after *; put quotes
 s:~  prefix: !pass word | 2: expected no YAML tag
 s:~  prefix: [1~  window: 2 | 3: expected YAML
 s:~  prefix: ${env:UNSET} | 2: s.prefix: expected the environment variable UNSET to be set
 s:~  prefix: ${HOME} | 2: s.prefix: expected ${env:NAME} or ${file:path}
 s: &a [*a] | 1: expected values nested no more than 32 deep
 include: node.yaml | 1: expected no circle
 just words | 1: expected keys with values
 s:~---~t: | 2: expected YAML
 """)
    void namesTheFileLineKeyAndExpectation(String yaml, String message) {
        assertThatThrownBy(() -> bind(yaml.replace('~', '\n')))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("node.yaml:" + message);
    }

    @Test
    void laysAFileOverWhatItIncludes() throws Exception {
        write(
                "d/1.yaml",
                "s: {window: 1, prefix: '1', retries: [1s, 2s], keys: k.p12, links: {a: {peer: 'a:1'}, b: {peer: 'b:1'}}}\nt: {}");
        write("d/2.yaml", "s: {window: 2}");
        Section root = ConfigFile.load(write(
                "a.yaml", "include: [d]\nt: off\ns: {retries: [3s], links: {a: {traffic-mode: override}, b: off}}"));
        assertThat(root.keys()).containsExactly("s");
        assertThat(root.orEmpty("s").bind(Sample.class))
                .isEqualTo(new Sample(
                        "1",
                        2,
                        List.of(Duration.ofSeconds(3)),
                        Map.of("a", new Link(new Endpoint("a", 1), Mode.OVERRIDE, null)),
                        List.of(),
                        null,
                        folder.resolve("d/k.p12"),
                        null));
    }

    @Test
    void readsAProfileAndChangesPartOfIt() throws Exception {
        write("p/link.yaml", "peer: a:1\ntraffic-mode: override");
        write("base.yaml", "s: {main: p/link.yaml}");
        Link changed = new Link(new Endpoint("b", 2), Mode.OVERRIDE, null);
        assertThat(bind("include: base.yaml").main().peer().host()).isEqualTo("a");
        assertThat(bind("s: {main: {include: p/link.yaml, peer: 'b:2'}}").main())
                .isEqualTo(changed);
        assertThat(bind("include: base.yaml\ns: {main: {peer: 'b:2'}}").main()).isEqualTo(changed);
        assertThat(ConfigFile.load(folder.resolve("base.yaml"))
                        .orEmpty("s")
                        .error("main.traffic-mode", "expected more"))
                .hasMessageEndingWith("link.yaml:2: s.main.traffic-mode: expected more");
    }

    @Test
    void takesSecretsFromTheEnvironmentAndFromFiles() throws Exception {
        write("secret", "from a $1 file\r\n");
        Sample sample = bind("s:\n  prefix: ${env:SET}-$${env:SET}\n  main: {peer: 'a:1', password: '${file:secret}'}");
        assertThat(sample.prefix()).isEqualTo("value-${env:SET}");
        assertThat(sample.main().password().value()).isEqualTo("from a $1 file");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-32LE,true", "windows-1252,false"
    })
    void readsAFileAsWindowsSavesIt(String charset, boolean mark) throws Exception {
        Path file = Files.write(
                folder.resolve("w.yaml"), ((mark ? "\uFEFF" : "") + "s:\r\n  prefix: café €\r\n").getBytes(charset));
        assertThat(ConfigFile.load(file).orEmpty("s").bind(Sample.class).prefix())
                .isEqualTo("café €");
    }

    @Test
    void refusesWhatIsTooLargeOrTooDeep() {
        StringBuilder aliases = new StringBuilder("a0: &a0 [x, x]\n");
        IntStream.range(1, 25).forEach(i -> aliases.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1)));
        assertThatThrownBy(() -> bind(aliases.toString())).hasMessageContaining("up to 200000 values");
        assertThatThrownBy(() -> bind("s: " + "[".repeat(50_000))).hasMessageContaining("32 deep");
        assertThatThrownBy(() -> bind("#".repeat(5 << 20))).hasMessageContaining("up to 4 MiB");
        assertThatThrownBy(() -> ConfigFile.load(folder.resolve("none.yaml")))
                .hasMessageEndingWith("none.yaml: there is no such file");
    }

    private Sample bind(String yaml) throws Exception {
        return ConfigFile.load(write("node.yaml", yaml), Map.of("SET", "value"))
                .orEmpty("s")
                .bind(Sample.class);
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }
}
