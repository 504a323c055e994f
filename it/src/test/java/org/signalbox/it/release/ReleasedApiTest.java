package org.signalbox.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.signalbox.ra.api.service.Node;
import org.signalbox.sms.Msisdn;

/** Every public class and member of {@code sms} and {@code ra/api} that was released is still there, unchanged. */
class ReleasedApiTest {
    private static final String SAMPLE = """
            type a/Step abstract interface public extends=java/lang/Object
              field SCREEN type=I final public static value=300
              method apply type=()V abstract public
            type a/Text public extends=java/lang/Object
              method <init> type=(I)V public
              method parts type=()Ljava/util/List; public generic=()Ljava/util/List<Ljava/lang/String;>;
              method size type=()I public
            """;

    @TempDir
    Path scratch;

    @Test
    void nothingReleasedIsGoneOrChanged() throws IOException {
        List<String> current = Baseline.saveCurrent(
                "api.txt",
                ApiListing.of(List.of(ClassFiles.locationOf(Msisdn.class), ClassFiles.locationOf(Node.class))));

        for (String release : Baseline.releases()) {
            assertThat(ApiChanges.breaking(
                            Baseline.read(release, "api.txt"),
                            current,
                            Files.createDirectory(scratch.resolve(release))))
                    .as("changes that would break a service built against " + release)
                    .isEmpty();
        }
    }

    @ParameterizedTest(name = "{2}")
    @CsvSource(delimiter = '|', textBlock = """
            a/Text            | a/Texts                               | a.Text: CLASS_REMOVED
            size              | length                                | a.Text.size(): METHOD_REMOVED
            (I)V              | (J)V                                  | CONSTRUCTOR_REMOVED
            ()I               | ()J                                   | METHOD_RETURN_TYPE_CHANGED
            ()I public        | ()I public static                     | METHOD_NOW_STATIC
            ()I public        | ()I public throws=java/io/IOException | METHOD_NOW_THROWS_CHECKED_EXCEPTION
            a/Text public     | a/Text final public                   | CLASS_NOW_NOT_EXTENDABLE
            300               | 300~ method name type=()V abstract public | a.Step.name(): METHOD_ADDED_TO_INTERFACE
            300               | 301                                   | a/Step.SCREEN is 300
            interface         | interface permits=a/Text              | a/Step is not sealed
            java/lang/String  | java/lang/Long                        | a/Text.parts has the type
            """)
    void aBreakingChangeIsNamed(String from, String to, String expected) throws IOException {
        assertThat(afterReplacing(from, to))
                .anySatisfy(change -> assertThat(change).contains(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            300                  | 300~ method name type=()V public
            300                  | 300~ field ROUTE type=I final public static value=400
            ()V abstract public  | ()V public
            ()I public           | ()I public~ method <init> type=(II)V public
            ()I public           | ()I public~type a/Leg abstract interface public extends=java/lang/Object~ method open type=()V abstract public
            """)
    void anAdditionPasses(String from, String to) throws IOException {
        assertThat(afterReplacing(from, to)).isEmpty();
    }

    /** A tilde in the replacement begins a new line. */
    private List<String> afterReplacing(String from, String to) throws IOException {
        assertThat(SAMPLE).contains(from);
        String changed = SAMPLE.replace(from, to.replace('~', '\n'));
        return ApiChanges.breaking(SAMPLE.lines().toList(), changed.lines().toList(), scratch);
    }
}
