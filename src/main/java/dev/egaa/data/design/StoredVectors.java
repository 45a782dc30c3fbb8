package dev.egaa.data.design;

import dev.egaa.data.format.Contents;
import dev.egaa.data.format.Dataset;
import dev.egaa.data.format.TableColumn.Kind;
import dev.egaa.data.format.Text;
import dev.egaa.data.format.json.FieldException;
import dev.egaa.linalg.Matrix;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads one row or column of a data set. The arrays are shared, so callers must not change them. Thread-safe. */
final class StoredVectors {
    /** The fields that can name a column. */
    private static final Set<String> BY_ROW =
            Set.of(Outcomes.FIELD, RowValues.WEIGHTS, RowValues.OFFSET, FoldAssignment.FIELD, "offset");

    private final TableStore tables;

    private record ColumnAt(int column) {}

    StoredVectors(TableStore tables) {
        this.tables = tables;
    }

    /** Reads a column counted from 0, or {@link Layout#LABELS}, or refuses the request's field. */
    Outcomes column(Dataset dataset, int column, String field) {
        Contents contents = dataset.contents();
        // Groups are only compared, so the keys that stand for dates or for very many texts will do.
        if (field.startsWith(FoldAssignment.GROUPS)
                && column != Layout.LABELS
                && !contents.table().isEmpty()
                && Boolean.TRUE.equals(contents.table().get(column).keyed())) {
            return Outcomes.ofNumbers(dataset.column(contents.firstColumn() + column));
        }
        return tables.cached(dataset, new ColumnAt(column), (long) contents.rows() * Double.BYTES, () -> {
            Outcomes found = Outcomes.read(dataset, column);
            if (found == null) {
                throw new FieldException(
                        field,
                        null,
                        "names a column that cannot be used",
                        Selection.explain(contents.table().get(column)));
            }
            return found;
        });
    }

    /** Reads a data set that is one column, one row of numbers, or a LIBSVM file's labels. */
    Outcomes whole(Dataset dataset, String field, int length) {
        Contents contents = dataset.contents();
        int first = Labelling.firstValues(contents);
        if (contents.labelled() || contents.columns() == first + 1) {
            return column(dataset, contents.labelled() ? Layout.LABELS : first, field);
        }
        if (contents.rows() > 1
                || !IntStream.range(first, contents.columns()).allMatch(j -> isNumeric(contents.kind(j)))) {
            throw new FieldException(
                    field,
                    dataset.id(),
                    "must be one column or one row of " + Text.count(length, "number") + ", but the data set is "
                            + contents.rows() + " × " + contents.columns(),
                    BY_ROW.contains(field)
                            ? "Choose a column with {\"dataset\": id, \"column\": name or position}."
                            : "Upload the vector as a file of its own.");
        }
        double[] row = new double[contents.columns() - first];
        dataset.scan((block, firstRow) -> {
            for (int j = 0; j < row.length; j++) {
                row[j] = block.get(0, contents.firstColumn() + first + j);
            }
        });
        return Outcomes.ofNumbers(row);
    }

    /**
     * Reads a number for each variable or constraint, into a new array in their order.
     *
     * @param bounds whether it may hold infinities, and NaN for "no bound"
     */
    double[] along(Dataset dataset, String field, Axis axis, boolean bounds) {
        int length = axis.length();
        String each = axis.each();
        Outcomes found = whole(dataset, field, length).preferringNumbers();
        if (!found.categories().isEmpty()) {
            throw new FieldException(
                    field,
                    dataset.id(),
                    "must hold numbers, but holds " + found.categories().get(0).quoted(),
                    "Upload a file of numbers.");
        }
        double[] values = found.values();
        if (values.length != length) {
            throw new FieldException(
                    field,
                    dataset.id(),
                    "has " + Text.count(values.length, "value") + ", but the problem has " + Text.count(length, each),
                    "Give one value for each " + each + ".");
        }
        for (int j = 0; j < length; j++) {
            if (!MissingCells.isOrdinary(values[j]) && !bounds) {
                throw new FieldException(
                        field,
                        dataset.id(),
                        "has " + (Double.isNaN(values[j]) ? "a missing cell" : values[j]) + " at position " + (j + 1),
                        "Give numbers within ±" + Matrix.MAX_MAGNITUDE + ".");
            }
        }
        return axis.arrange(field, values.clone(), Labelling.ofVector(dataset));
    }

    static boolean isNumeric(Kind kind) {
        return kind == Kind.NUMBER || kind == Kind.BOOLEAN || kind == Kind.EMPTY;
    }
}
