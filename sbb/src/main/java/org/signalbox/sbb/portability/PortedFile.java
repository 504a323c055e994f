package org.signalbox.sbb.portability;

import java.io.InputStream;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.admin.ImportProgress;
import org.signalbox.ra.api.binding.Field;
import org.signalbox.ra.api.binding.Names;
import org.signalbox.ra.api.http.Json;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.sbb.common.CellFormat;
import org.signalbox.sbb.common.LongSheet;
import org.signalbox.sms.Address;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberReading;
import org.signalbox.sms.TypedNumber;

/** Reads a file of ported numbers, of any size, as people save it. It blocks. */
final class PortedFile {
    private static final int MOST_BAD_ROWS = 100;
    private static final int LONGEST_WRITTEN = 20;
    private static final int LINES_BETWEEN_RESTS = 1000;
    private static final long LONGEST_REST_NANOS = Duration.ofMillis(5).toNanos();

    /** What a spreadsheet puts before a number to keep it text, or after one that it has taken for a quantity. */
    private static final Pattern SPREADSHEET_MARKS = Pattern.compile("^'|(?<=^\\d{7,15})\\.0$");

    private final Networks networks;
    private final Json json;
    private final Changes changes = new Changes();
    private final List<String> notes = new ArrayList<>();
    private final List<Problem.BadRow> faults = new ArrayList<>();
    private final Map<String, String> names = new HashMap<>();

    private long workingSince = System.nanoTime();

    PortedFile(Networks networks, Json json) {
        this.networks = networks;
        this.json = json;
    }

    /** The rows of a file that has no bad one, and what was assumed about it. */
    record Rows(Changes changes, List<String> notes) {}

    /** Opens the file twice: first to count its lines, so that progress can say how much is left. */
    Rows read(Supplier<InputStream> file, @Nullable Charset encoding, Consumer<ImportProgress> listener) {
        int most = networks.settings().get().importRows();
        int lines = LongSheet.countLines(file.get(), encoding, most);
        if (lines > most) {
            throw new Problem(
                    413,
                    null,
                    "expected up to " + most + " rows in one import, as services.portability.import-rows says");
        }
        Progress progress = new Progress(ImportProgress.Phase.CHECKING, lines, listener);
        LongSheet sheet = new LongSheet(file.get(), encoding, Field.of(PortedNumber.class), json, notes);
        while (faults.size() < MOST_BAD_ROWS && sheet.next()) {
            try {
                List<String> cells = sheet.cells();
                changes.add(numberIn(cells.get(0), networks), nameOf(cells.get(1)));
            } catch (Problem e) {
                if (e.status() != 400) {
                    throw e;
                }
                faults.add(new Problem.BadRow(sheet.line(), e.field(), e.detail()));
            }
            progress.reach(changes.rows());
            if (sheet.line() % LINES_BETWEEN_RESTS == 0) {
                rest();
            }
        }
        if (!faults.isEmpty()) {
            throw Problem.badRows(
                    "nothing was imported; bad rows: " + faults.size()
                            + (faults.size() == MOST_BAD_ROWS ? ", after which the rest was not read" : ""),
                    faults);
        }
        return new Rows(changes, notes);
    }

    /** Rests for as long as it has worked, since on a small host traffic needs some of this core. */
    private void rest() {
        LockSupport.parkNanos(Math.min(System.nanoTime() - workingSince, LONGEST_REST_NANOS));
        workingSince = System.nanoTime();
    }

    private String nameOf(String word) {
        return names.size() < Changes.MOST_NETWORKS
                ? names.computeIfAbsent(word, networks::named)
                : networks.named(word);
    }

    /** Reads a number in international or national form, with or without the prefix that a spreadsheet drops. */
    static Msisdn numberIn(String cell, Networks networks) {
        boolean marked = cell.startsWith("'") || cell.endsWith(".0");
        String text = TypedNumber.read(marked ? SPREADSHEET_MARKS.matcher(cell).replaceAll("") : cell)
                .orElse("");
        String digits = text.startsWith("+") ? text.substring(1) : text;
        if (digits.isEmpty() || digits.length() > LONGEST_WRITTEN) {
            throw Problem.badField(
                    "number",
                    CellFormat.isScientific(cell)
                            ? "a spreadsheet has rounded this number to " + cell
                                    + "; format the column as text and enter it again"
                            : "expected one whole number, but found " + Names.shown(cell));
        }
        Address written = new Address(
                text.startsWith("+") ? Address.INTERNATIONAL : Address.NATIONAL,
                Address.dialled(digits).plan(),
                digits);
        return NumberReading.AUTO
                .read(written, networks.ranges())
                .msisdn()
                .filter(networks::isPortable)
                .orElseThrow(() -> Problem.badField(
                        "number",
                        "expected a number of up to 15 digits in the country "
                                + networks.ranges().countryCode() + ", but found " + Names.shown(cell)));
    }
}
