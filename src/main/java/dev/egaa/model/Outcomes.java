package dev.egaa.model;

import dev.egaa.dataset.Dataset;
import dev.egaa.format.Contents;
import dev.egaa.format.TableColumn;
import dev.egaa.format.Text;
import dev.egaa.linalg.Matrix;
import dev.egaa.web.ApiException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A target's value in every row, wherever it came from.
 *
 * @param values numbers, or positions from 1 in {@code categories} if there are any; NaN where missing
 * @param booleans whether 1 and 0 stand for true and false
 */
record Outcomes(double[] values, List<Label> categories, boolean booleans) {
    static final String FIELD = "problem.target";

    private static final int COUNTED_LABELS = 1000;

    static Outcomes ofNumbers(double[] values) {
        return new Outcomes(values, List.of(), false);
    }

    /** Takes an array from a request. */
    static Outcomes ofLabels(List<Label> labels, Task task) {
        Map<Label, Integer> codes = new LinkedHashMap<>();
        double[] values = new double[labels.size()];
        for (int i = 0; i < values.length; i++) {
            Label label = labels.get(i);
            boolean text = label.value() instanceof String;
            if (task == Task.REGRESSION ? !(label.value() instanceof Number) : text && spellsNoValue(label.text())) {
                throw ApiException.invalid(
                        FIELD + "[" + i + "]",
                        label.value(),
                        "must be " + (task == Task.REGRESSION ? "a number" : "a label") + ", but is " + label.quoted(),
                        task == Task.REGRESSION
                                ? "Send numbers, or use the type logistic for two classes."
                                : "Leave out the rows that have no label.");
            }
            values[i] = codes.computeIfAbsent(label, key -> codes.size() + 1);
        }
        return new Outcomes(values, List.copyOf(codes.keySet()), false);
    }

    /** What JSON writers make of numbers that are not finite. */
    private static boolean spellsNoValue(String text) {
        return text.isBlank() || text.matches("NaN|-?Infinity");
    }

    /** Reads a column counted from 0, or {@link Layout#LABELS}. Returns null if its kind has no usable values. */
    static @Nullable Outcomes read(Dataset dataset, int column) {
        Contents contents = dataset.contents();
        double[] values =
                dataset.column(column == Layout.LABELS ? Contents.LABEL_COLUMN : contents.firstColumn() + column);
        TableColumn.Kind kind = column == Layout.LABELS ? TableColumn.Kind.NUMBER : contents.kind(column);
        if (kind == TableColumn.Kind.NUMBER || kind == TableColumn.Kind.BOOLEAN || kind == TableColumn.Kind.EMPTY) {
            return new Outcomes(values, List.of(), kind == TableColumn.Kind.BOOLEAN);
        }
        List<String> texts = contents.table().get(column).categories();
        return texts.isEmpty()
                ? null
                : new Outcomes(values, texts.stream().map(Label::new).toList(), false);
    }

    BitSet missing() {
        BitSet rows = new BitSet();
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                rows.set(i);
            }
        }
        return rows;
    }

    /** Refuses numbers whose squares would overflow. */
    void checkRange(boolean inline) {
        for (int i = 0; i < values.length; i++) {
            if (Math.abs(values[i]) > Matrix.MAX_MAGNITUDE) {
                throw ApiException.invalid(
                        inline ? FIELD + "[" + i + "]" : FIELD,
                        values[i],
                        (inline ? "is " + values[i] : "has " + values[i] + " in row " + (i + 1)) + ", beyond ±"
                                + Matrix.MAX_MAGNITUDE,
                        "Correct the value, or rescale the target.");
            }
        }
    }

    Outcomes without(BitSet rows) {
        if (rows.isEmpty()) {
            return this;
        }
        double[] kept = IntStream.range(0, values.length)
                .filter(i -> !rows.get(i))
                .mapToDouble(i -> values[i])
                .toArray();
        return new Outcomes(kept, categories, booleans);
    }

    Label label(double value) {
        if (!categories.isEmpty()) {
            return categories.get((int) value - 1);
        }
        return booleans ? new Label(value != 0) : Label.of(value);
    }

    /** Returns the values as the target of a regression. */
    double[] numbers() {
        if (!categories.isEmpty()) {
            throw ApiException.invalid(
                    FIELD,
                    null,
                    "must hold numbers, but holds text such as "
                            + categories.get(0).quoted(),
                    "Choose another column, or use the type logistic for two classes.");
        }
        return values;
    }

    /** Returns the negative and the positive label. No value may be missing. */
    List<Label> twoLabels(@Nullable Label positive) {
        List<Label> found =
                distinct().stream().map(this::label).sorted(Label.ORDER).toList();
        String listed = Text.list(found.stream().map(Label::quoted).toList());
        if (found.size() != 2) {
            throw ApiException.invalid(
                    FIELD,
                    null,
                    "must hold exactly two labels, but has "
                            + (found.size() > COUNTED_LABELS ? "over " + COUNTED_LABELS : found.size()) + ": " + listed,
                    found.size() == 1
                            ? "Include rows of both classes."
                            : "Merge them into two classes, choose another column, or use the type least-squares for a quantity.");
        }
        int index = positive == null ? 1 : indexOf(found, positive);
        if (positive != null && index < 0) {
            throw ApiException.invalid(
                    "problem.positiveLabel",
                    positive.value(),
                    "is " + positive.quoted() + ", which is not one of the target's labels",
                    "Use one of: " + listed + ".");
        }
        return List.of(found.get(1 - index), found.get(index));
    }

    private Set<Double> distinct() {
        Set<Double> found = new HashSet<>();
        double last = Double.NaN;
        double beforeLast = Double.NaN;
        for (int i = 0; i < values.length && found.size() <= COUNTED_LABELS; i++) {
            if (values[i] != last && values[i] != beforeLast) {
                found.add(values[i] + 0.0);
                beforeLast = last;
                last = values[i];
            }
        }
        return found;
    }

    /** Which of two labels another is, or else which one alone it resembles; -1 if neither. */
    private static int indexOf(List<Label> two, Label label) {
        if (two.contains(label)) {
            return two.indexOf(label);
        }
        boolean positive = two.get(1).resembles(label);
        return positive == two.get(0).resembles(label) ? -1 : positive ? 1 : 0;
    }

    /** Returns −1 for the first of two labels, +1 for the second, and NaN for a value that is neither. */
    double[] signs(List<Label> two) {
        double[] known = {Double.NaN, Double.NaN};
        return Arrays.stream(values)
                .map(value -> {
                    int index = value == known[0] ? 0 : value == known[1] ? 1 : -1;
                    if (index < 0 && !Double.isNaN(value)) {
                        index = indexOf(two, label(value));
                    }
                    if (index < 0) {
                        return Double.NaN;
                    }
                    known[index] = value;
                    return 2 * index - 1;
                })
                .toArray();
    }
}
