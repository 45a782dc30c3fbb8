package dev.egaa.service.spec;

import dev.egaa.data.design.Axis;
import dev.egaa.data.design.ConstraintTable;
import dev.egaa.data.design.Designs;
import dev.egaa.data.design.Encoding;
import dev.egaa.data.design.Labelling;
import dev.egaa.data.design.MatrixSource;
import dev.egaa.data.design.TableStore;
import dev.egaa.data.format.Text;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.plan.Footprint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks a problem's constraints against its variables. Making one allocates nothing by their size. */
final class ConstraintsReader {
    private static final String FIELD = "problem.constraints";

    static final String UNNAMED =
            "Name the rows in " + FIELD + ".names or in the matrix's first column, or send an array.";

    /** Triplets, their order and the rows made of them; or a number as stored text, parsed and built. */
    private static final long BYTES_PER_ENTRY = 48;

    /** Both limits, twice, and the start of a row. */
    private static final long BYTES_PER_ROW = 48;

    private static final int LONGEST_NAME = 1024;

    private final TableStore tables;
    private final ConstraintsSpec spec;
    private final MatrixSpec.@Nullable Inline inline;
    private final @Nullable ConstraintTable table;
    private final int rows;

    /** Returns null for a problem without constraints. */
    static @Nullable ConstraintsReader of(TableStore tables, ProblemSpec problem) {
        return problem.constraints() == null ? null : new ConstraintsReader(tables, problem.constraints());
    }

    private ConstraintsReader(TableStore tables, ConstraintsSpec spec) {
        this.tables = tables;
        this.spec = spec;
        if (spec.matrix() instanceof MatrixSpec.Inline given) {
            this.inline = given;
            this.table = null;
            this.rows = given.rowCount();
        } else if (spec.matrix() != null && spec.matrix().source() instanceof MatrixSource.Table given) {
            this.inline = null;
            this.table = new ConstraintTable(given.open(tables, ConstraintTable.FIELD));
            this.rows = table.rows();
        } else {
            throw ApiException.invalid(
                    ConstraintTable.FIELD,
                    null,
                    "is missing",
                    "Send a row for each constraint, such as [[1, 1]]. Bounds on x go in problem.lower and problem.upper.");
        }
    }

    int columns() {
        return inline != null
                ? inline.columnCount()
                : Objects.requireNonNull(table).columns();
    }

    /** The names of the matrix's columns, if it has any. */
    @Nullable
    List<String> header() {
        return table == null ? null : table.header();
    }

    /** Takes the memory of the problem's other data, beside which these must fit. */
    ResolvedConstraints read(Encoding encoding, int variables, Footprint beside, Consumer<String> warnings) {
        MatrixSize size = inline != null
                ? inline.size()
                : new MatrixSize(rows, variables, Objects.requireNonNull(table).entries(), false);
        Footprint data = (inline != null ? inline.footprint() : new Footprint(0, 0))
                .plusHeap(BYTES_PER_ENTRY * size.entries() + BYTES_PER_ROW * rows);
        Checks.admit(tables, beside.plus(data));
        boolean byName = table != null && table.match(encoding) != null;
        if (!byName && columns() != variables) {
            throw ApiException.invalid(
                    ConstraintTable.FIELD,
                    rows + " × " + columns(),
                    "has " + Text.count(columns(), "column") + ", but the problem has "
                            + Text.count(variables, "variable"),
                    "Send a row for each constraint, with a number for each variable and none for an intercept.");
        }
        if (table != null) {
            table.requireNumbers();
        }
        Axis axis = axis(warnings);
        double[] lower = limits("lower", spec.lower(), Double.NEGATIVE_INFINITY, axis);
        double[] upper = limits("upper", spec.upper(), Double.POSITIVE_INFINITY, axis);
        for (int i = 0; i < rows; i++) {
            if (lower[i] > upper[i]) {
                throw ApiException.invalid(
                        place("lower", spec.lower(), i),
                        lower[i],
                        "is " + ApiException.shorten(lower[i]) + ", above " + place("upper", spec.upper(), i)
                                + ", which is " + ApiException.shorten(upper[i]),
                        "Keep each lower limit at or below its upper limit.");
            }
        }
        return new ResolvedConstraints(size, new Limits(axis, lower, upper), data, this::labelling, held -> {
            Matrix matrix = inline != null
                    ? inline.build()
                    : Objects.requireNonNull(table).build(variables, table.match(encoding));
            LinearConstraints constraints = new LinearConstraints(held.add(matrix), lower, upper);
            List<String> names = names();
            return names == null ? constraints : constraints.named(names);
        });
    }

    /** A file of limits may have the labels of either the request's names or the matrix's rows. */
    private Axis axis(Consumer<String> warnings) {
        return new Axis(rows, "constraint", warnings)
                .labelled(labelling())
                .labelled(spec.names() == null || table == null ? null : table.rowLabels());
    }

    private @Nullable Labelling labelling() {
        List<String> given = givenNames();
        return given != null ? Labelling.ofNames(given) : table == null ? null : table.rowLabels();
    }

    private @Nullable List<String> names() {
        if (spec.names() != null) {
            return givenNames();
        }
        Labelling own = labelling();
        return own == null ? null : own.labels().names();
    }

    private double[] limits(String side, @Nullable VectorSpec vector, double none, Axis axis) {
        String field = FIELD + "." + side;
        double[] limits = new double[rows];
        Arrays.fill(limits, vector instanceof VectorSpec.Same same ? same.value() : none);
        if (vector instanceof VectorSpec.Each each) {
            if (each.values().length != rows) {
                throw Checks.wrongLength(field, each.values().length, rows, "row, or one plain number for all");
            }
            limits = each.values().clone();
        } else if (vector instanceof DatasetReference reference) {
            limits = new Designs(tables).vector(field, reference.dataset(), axis, true);
        } else if (vector instanceof VectorSpec.ByName given) {
            limits = axis.spread(field, given.values(), none, UNNAMED);
        }
        for (int i = 0; i < rows; i++) {
            // As in bounds, null and a number such as 1e308 mean that there is no limit.
            if (!Checks.isModerate(limits[i])) {
                if (limits[i] * none < 0) {
                    throw Checks.tooLarge(place(side, vector, i), limits[i]);
                }
                limits[i] = none;
            }
        }
        return limits;
    }

    /** The request's own names for the rows, once checked; null if it has none. */
    private @Nullable List<String> givenNames() {
        List<@Nullable String> names = spec.names();
        if (names == null) {
            return null;
        }
        if (names.size() != rows) {
            throw ApiException.invalid(
                    FIELD + ".names",
                    names.size(),
                    "has " + Text.count(names.size(), "name") + ", but the matrix has " + Text.count(rows, "row"),
                    "Send one for each row.");
        }
        List<String> named = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            int row = named.size();
            if (name == null || name.isBlank() || name.length() > LONGEST_NAME || !seen.add(name)) {
                throw ApiException.invalid(
                        FIELD + ".names[" + row + "]",
                        name,
                        "must be a name of at most " + LONGEST_NAME + " characters that no other row has",
                        "Give each row a name of its own.");
            }
            named.add(name);
        }
        return named;
    }

    private String place(String side, @Nullable VectorSpec vector, int row) {
        String field = FIELD + "." + side;
        List<String> names = vector instanceof VectorSpec.ByName ? names() : null;
        if (names != null) {
            return field + "." + ApiException.shorten(names.get(row));
        }
        return vector instanceof VectorSpec.Same ? field : field + "[" + row + "]";
    }
}
