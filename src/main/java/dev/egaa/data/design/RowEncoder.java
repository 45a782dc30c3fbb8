package dev.egaa.data.design;

import dev.egaa.data.format.Contents;
import dev.egaa.data.format.Conventions;
import dev.egaa.data.format.RowBlock;
import dev.egaa.data.format.TableColumn;
import dev.egaa.data.format.Text;
import dev.egaa.linalg.kernel.SharedRows;
import dev.egaa.linalg.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.DoublePredicate;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the stored cells of a row into a model's variables, for training and for prediction alike. It holds one row's
 * entries at a time. Not thread-safe.
 */
final class RowEncoder {
    private static final int NONE = -1;

    /** In place of a category's offset: its text meant "missing" in training. */
    private static final int MISSING = -2;

    /** Longer codes may differ in digits that a double does not hold. */
    private static final double LARGEST_EXACT = 1e15;

    /** Told of each cell that is missing, out of range, or of a category that the model does not have. */
    interface Listener {
        /** Takes the column of the data, from 0, and its stored value. */
        void unusual(int column, double value);
    }

    /** Takes a row's entries that are not 0. */
    interface Entries {
        void accept(int variable, double value);
    }

    /** A text column's variables, and which of them a stored value sets. */
    private record Indicators(int width, DoubleToIntFunction offset) {}

    private final int firstColumn;
    private final boolean reordered;
    private final Contents data;
    private final DoublePredicate marksMissing;
    private final double @Nullable [] means;

    /** For each stored column, its first variable. */
    private final int[] firstVariable;

    /** For each stored column, its indicators if it is text; empty if none is. */
    private final @Nullable Indicators[] indicators;

    /** For each stored column of codes whose variable is a number, the number that each spells. */
    private final double[] @Nullable [] spelt;

    private int[] variables = new int[64];
    private double[] values = new double[variables.length];
    private int size;

    /** Unless null, a filled text cell is one entry, in a further variable that stands for the run of its shares. */
    private @Nullable List<SharedRows.Run> runs;

    private final Map<Integer, Integer> variableOfRun = new HashMap<>();
    private boolean holdsRun;

    /** Takes, for each column that the model uses, the stored column of the data that holds it, or -1 for zeros. */
    RowEncoder(Encoding encoding, Contents data, IntUnaryOperator storedColumn) {
        Layout layout = encoding.layout();
        firstColumn = data.firstColumn();
        reordered = layout.order() != null;
        this.data = data;
        marksMissing = layout.marksMissing(data);
        means = encoding.means();
        firstVariable = new int[data.storedColumns()];
        indicators = new Indicators[layout.categories().isEmpty() ? 0 : firstVariable.length];
        spelt = new double[data.table().isEmpty() ? 0 : firstVariable.length][];
        Arrays.fill(firstVariable, NONE);
        Conventions conventions = encoding.conventions();
        List<String> marks = conventions == null || data.settings().containsKey(Contents.MISSING_VALUES)
                ? List.of()
                : conventions.missingValues();
        int variable = 0;
        for (int column : layout.used().toArray()) {
            int stored = storedColumn.applyAsInt(column);
            List<String> categories = layout.categoriesOf(column);
            if (stored != NONE) {
                firstVariable[stored] = variable;
                if (!categories.isEmpty()) {
                    indicators[stored] =
                            new Indicators(categories.size(), offsets(categories, data, stored - firstColumn, marks));
                } else if (spelt.length > 0) {
                    List<String> codes = data.table().get(stored - firstColumn).categories();
                    spelt[stored] = codes.isEmpty()
                            ? null
                            : codes.stream().mapToDouble(Text::number).toArray();
                }
            }
            variable += layout.width(column);
        }
    }

    /** Matches categories exactly, or else by a spelling or a number that only one of them has. */
    private static DoubleToIntFunction offsets(List<String> categories, Contents data, int column, List<String> marks) {
        Map<String, Integer> exact = new HashMap<>();
        Map<String, Integer> folded = new HashMap<>();
        Map<Double, Integer> numbered = new HashMap<>();
        IntStream.range(0, categories.size()).forEach(offset -> {
            String category = categories.get(offset);
            exact.put(category, offset);
            String key = Text.fold(category);
            folded.merge(key, Text.isOneCategory(key) ? offset : NONE, (first, second) -> NONE);
            numbered.merge(new Label(category).number(), offset, (first, second) -> NONE);
        });
        TableColumn.Kind kind = data.kind(column);
        if (kind == TableColumn.Kind.NUMBER || kind == TableColumn.Kind.BOOLEAN) {
            return value -> numbered.getOrDefault(value + 0.0, NONE);
        }
        int[] byCode = data.table().get(column).categories().stream()
                .mapToInt(text -> {
                    double number = new Label(text).number();
                    int alike = folded.getOrDefault(Text.fold(text), NONE);
                    if (alike == NONE && Math.abs(number) < LARGEST_EXACT) {
                        alike = numbered.getOrDefault(number, NONE);
                    }
                    return exact.getOrDefault(text, marks.contains(text) ? MISSING : alike);
                })
                .toArray();
        return code -> byCode[(int) code - 1];
    }

    /**
     * The stored column from which on a row's ordinary cells are its variables as they stand; empty if they have to be
     * encoded.
     */
    OptionalInt plainFrom(int variableCount) {
        int first = IntStream.range(0, firstVariable.length)
                .filter(stored -> firstVariable[stored] == 0)
                .findFirst()
                .orElse(firstVariable.length);
        boolean plain = means == null
                && indicators.length == 0
                && Arrays.stream(spelt).allMatch(Objects::isNull)
                && first + variableCount <= firstVariable.length
                && IntStream.range(0, variableCount).allMatch(variable -> firstVariable[first + variable] == variable);
        return plain ? OptionalInt.of(first) : OptionalInt.empty();
    }

    /** Encodes a row. An unusual cell takes its variables' means, if the model has them. */
    void encode(RowBlock block, int r, Listener listener) {
        size = 0;
        holdsRun = false;
        for (int k = block.start(r); k < block.start(r + 1); k++) {
            int stored = block.column(r, k);
            int variable = firstVariable[stored];
            if (variable == NONE) {
                continue;
            }
            double value = block.value(k);
            double[] numbers = spelt.length == 0 ? null : spelt[stored];
            if (numbers != null && !Double.isNaN(value)) {
                value = numbers[(int) value - 1];
            }
            if (marksMissing.test(value) && data.kind(stored - firstColumn) == TableColumn.Kind.NUMBER) {
                value = Double.NaN;
            }
            Indicators text = indicators.length == 0 ? null : indicators[stored];
            int offset = !MissingCells.isOrdinary(value)
                    ? NONE
                    : text == null ? 0 : text.offset().applyAsInt(value);
            if (offset >= 0) {
                add(variable + offset, text == null ? value : 1);
            } else {
                listener.unusual(stored - firstColumn, offset == MISSING ? Double.NaN : value);
                addMeans(variable, text == null ? 1 : text.width());
            }
        }
    }

    /** From now on, gives a filled text cell as a run. Returns the list in which the runs gather as they are met. */
    List<SharedRows.Run> shareRuns() {
        runs = new ArrayList<>();
        return runs;
    }

    private void addMeans(int first, int count) {
        if (runs != null && means != null && count > 1) {
            if (variableOfRun.putIfAbsent(first, means.length + runs.size()) == null) {
                int[] shared = IntStream.range(first, first + count)
                        .filter(variable -> means[variable] != 0)
                        .toArray();
                runs.add(new SharedRows.Run(shared, Vectors.of(shared, variable -> means[variable])));
            }
            add(Objects.requireNonNull(variableOfRun.get(first)), 1);
            holdsRun = true;
            return;
        }
        for (int variable = first; means != null && variable < first + count; variable++) {
            add(variable, means[variable]);
        }
    }

    private void add(int variable, double value) {
        if (value == 0) {
            return;
        }
        if (size == variables.length) {
            variables = Arrays.copyOf(variables, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        variables[size] = variable;
        values[size++] = value;
    }

    /** How many of the row's entries are not 0. */
    int size() {
        return size;
    }

    /** The row's value of one variable. */
    double get(int variable) {
        for (int k = 0; k < size; k++) {
            if (variables[k] == variable) {
                return values[k];
            }
        }
        return 0;
    }

    void forEach(Entries action) {
        for (int k = 0; k < size; k++) {
            action.accept(variables[k], values[k]);
        }
    }

    void addTo(double[] sums) {
        for (int k = 0; k < size; k++) {
            sums[variables[k]] += values[k];
        }
    }

    /** Writes the row over zeros. */
    void scatter(double[] dense) {
        for (int k = 0; k < size; k++) {
            dense[variables[k]] = values[k];
        }
    }

    /** Appends the row's entries at {@code offset}, in the order of their variables, and returns their end. */
    int append(int[] columnIndex, double[] entries, int offset) {
        if (!reordered && !holdsRun) {
            System.arraycopy(variables, 0, columnIndex, offset, size);
            System.arraycopy(values, 0, entries, offset, size);
            return offset + size;
        }
        long[] keys = new long[size];
        Arrays.setAll(keys, k -> (long) variables[k] << Integer.SIZE | k);
        Arrays.sort(keys);
        for (int k = 0; k < size; k++) {
            columnIndex[offset + k] = variables[(int) keys[k]];
            entries[offset + k] = values[(int) keys[k]];
        }
        return offset + size;
    }

    /** The product with the row of coefficients that starts at {@code from}. */
    double dot(double[] x, int from) {
        double sum = 0;
        for (int k = 0; k < size; k++) {
            sum += values[k] * x[from + variables[k]];
        }
        return sum;
    }
}
