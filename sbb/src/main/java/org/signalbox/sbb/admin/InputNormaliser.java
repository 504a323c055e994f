package org.signalbox.sbb.admin;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.binding.BindingException;
import org.signalbox.ra.api.binding.Field;
import org.signalbox.ra.api.binding.PlainValue;
import org.signalbox.ra.api.binding.Shape;
import org.signalbox.ra.api.binding.Value;
import org.signalbox.ra.api.http.Problem;
import org.signalbox.ra.api.settings.Secret;
import org.signalbox.sbb.common.CellFormat;
import org.signalbox.sms.Address;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.Msisdn;
import org.signalbox.sms.NumberingPlan;
import org.signalbox.sms.TypedNumber;

/** Turns numbers as people write them into the form that is stored, and refuses what a spreadsheet has ruined. */
record InputNormaliser(NumberingPlan numbering) {

    private static final String AS_TEXT = "; format the column as text and enter it again";
    private static final int SHORTEST_IMSI = 14;
    private static final Pattern DIALLED = Pattern.compile("\\+?\\d{1,20}");
    private static final Pattern NO_NAME = Pattern.compile("\\+\\d[\\dx]*\\*?|\\d[\\dx]*\\*|\\d[\\dx]{6,}");

    /** Normalises every scalar in a value of maps and lists. */
    @Nullable
    Object normalise(Shape shape, @Nullable Object plain, String key) {
        if (shape instanceof Shape.Scalar scalar && plain instanceof String text) {
            return scalar.type() == String.class ? text : scalar(scalar, text, key);
        }
        if (shape instanceof Shape.Scalar scalar && plain instanceof PlainValue.Untyped cell) {
            return new PlainValue.Untyped(scalar(scalar, cell.text(), key));
        }
        if (shape instanceof Shape.ListOf list && plain instanceof List<?> items) {
            List<@Nullable Object> normalised = new ArrayList<>();
            items.forEach(item -> normalised.add(normalise(list.item(), item, key + "." + normalised.size())));
            return normalised;
        }
        return shape instanceof Shape.Fields record && plain instanceof Map<?, ?> map
                ? fields(record.fields(), map, key)
                : plain;
    }

    Map<String, @Nullable Object> fields(List<Field> fields, Map<?, ?> plain, String key) {
        Map<String, @Nullable Object> normalised = new LinkedHashMap<>();
        plain.forEach((name, value) -> normalised.put(name.toString(), value));
        for (Field field : fields) {
            if (normalised.containsKey(field.name())) {
                normalised.put(
                        field.name(),
                        normalise(
                                field.shape(), normalised.get(field.name()), BindingException.join(key, field.name())));
            }
        }
        return normalised;
    }

    /** Returns a subscriber's number in international form, or else the text as it is. */
    String msisdn(String text) {
        String compact = compact(text);
        if (!DIALLED.matcher(compact).matches()) {
            return text;
        }
        if (compact.startsWith("+") || compact.startsWith("00")) {
            return compact.substring(compact.startsWith("+") ? 1 : 2);
        }
        return numbering.normalise(Address.dialled(compact)).value();
    }

    private String scalar(Shape.Scalar scalar, String text, String key) {
        Class<?> type = scalar.type();
        if (type == Secret.class || type == double.class || type == Double.class) {
            return text;
        }
        if (CellFormat.isScientific(text)) {
            throw Problem.badField(key, "a spreadsheet has rounded this number to " + text + AS_TEXT);
        }
        if (scalar.form() == Value.Form.FLAG) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "1", "y" -> "true";
                case "0", "n" -> "false";
                default -> text;
            };
        }
        if (scalar.form() == Value.Form.NUMBER) {
            return text.replaceFirst("\\.00?$", "");
        }
        if (type == Msisdn.class) {
            return msisdn(text);
        }
        if (type == Imsi.class) {
            return imsi(compact(text), key);
        }
        // A service's own type, such as an entry of a block list, may be a name: only what must be a number is changed.
        boolean ownType = !type.getName().startsWith("java.");
        String compact = ownType ? compact(text) : "";
        if (!NO_NAME.matcher(compact).matches()) {
            return text;
        }
        return compact.startsWith("00") && Character.isDigit(compact.charAt(2)) ? "+" + compact.substring(2) : compact;
    }

    private static String imsi(String digits, String key) {
        if (digits.matches("\\d+") && digits.length() < SHORTEST_IMSI) {
            throw Problem.badField(
                    key,
                    "an IMSI has 14 or 15 digits and this has " + digits.length()
                            + ", so a spreadsheet has probably dropped its leading zeros" + AS_TEXT);
        }
        return digits;
    }

    /** Also drops the apostrophe and the decimals that a spreadsheet adds. */
    private static String compact(String text) {
        String stripped = text.strip();
        String bare = stripped.startsWith("'") ? stripped.substring(1) : stripped;
        if (bare.endsWith(".0") && bare.indexOf('.') == bare.length() - 2) {
            bare = bare.substring(0, bare.length() - 2);
        }
        return TypedNumber.readPattern(bare).orElse(bare);
    }
}
