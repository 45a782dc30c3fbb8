package dev.egaa.model;

import dev.egaa.format.Contents;
import dev.egaa.format.TableColumn;
import dev.egaa.format.TableColumn.Kind;
import dev.egaa.format.Text;
import dev.egaa.web.ApiException;
import dev.egaa.web.Names;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Settles which columns of a data set a request uses, and refuses those that cannot become variables. */
final class Selection {
    private static final int EXPLAINED_COLUMNS = 3;

    private Selection() {}

    /** Returns the layout, as yet without categories. */
    static Layout of(Contents contents, DesignRequest request, @Nullable Target target) {
        ColumnNames names = new ColumnNames(contents);
        BitSet unused = new BitSet();
        List<Column> ignore = Objects.requireNonNullElse(request.ignore(), List.of());
        for (int k = 0; k < ignore.size(); k++) {
            String field = "problem.ignore[" + k + "]";
            if (ignore.get(k) == null) {
                throw ApiException.invalid(field, null, "is null", "Give a column's name, or its position from 1.");
            }
            unused.set(ignore.get(k).indexIn(contents, names, field));
        }
        Integer targetColumn = null;
        if (target instanceof Column column) {
            targetColumn = column.indexIn(contents, names, Outcomes.FIELD);
            unused.set(targetColumn);
        } else if (target == null && request.task() != Task.MATRIX) {
            if (!contents.labelled()) {
                throw noTarget(contents, names);
            }
            targetColumn = Layout.LABELS;
        }
        boolean rowLabels = contents.kind(0) == Kind.ROW_LABEL;
        if (rowLabels) {
            unused.set(0);
        }
        Layout layout = new Layout(
                contents.columns(),
                names.all(),
                contents.header(),
                rowLabels,
                unused.stream().toArray(),
                targetColumn,
                Map.of(),
                contents.labelled() ? contents.firstColumn() - 1 : null,
                contents.missingNumbers());
        if (layout.variables() == 0) {
            throw ApiException.invalid(
                    "problem.matrix",
                    null,
                    "has no column left beside the target and those ignored",
                    contents.columns() == 1 && !contents.table().isEmpty()
                            ? "The file was read as one column; if it has more, upload it with the parameter delimiter."
                            : "Ignore fewer columns.");
        }
        if (!contents.table().isEmpty()) {
            checkKinds(layout.used().mapToObj(contents.table()::get).toList(), request.task());
        }
        return layout;
    }

    private static ApiException noTarget(Contents contents, ColumnNames names) {
        return ApiException.invalid(
                Outcomes.FIELD,
                null,
                "is missing, and only a LIBSVM data set brings its own",
                "Give an array, {\"dataset\": id}, or the column to predict: "
                        + (contents.header()
                                ? "one of " + Text.quoteAll(names.all())
                                : "a position from 1 to " + contents.columns())
                        + ".");
    }

    private static void checkKinds(List<TableColumn> used, Task task) {
        List<TableColumn> unusable = used.stream()
                .filter(column -> column.kind() != Kind.NUMBER && column.kind() != Kind.BOOLEAN)
                .filter(column -> column.kind() != Kind.TEXT || task == Task.MATRIX)
                .toList();
        if (!unusable.isEmpty()) {
            throw ApiException.invalid(
                    "problem.matrix",
                    null,
                    "has " + Text.count(unusable.size(), "column") + " that cannot be used: "
                            + Text.list(unusable.stream()
                                    .map(column -> Text.quote(column.name()) + " (" + Names.of(column.kind()) + ")")
                                    .toList()),
                    unusable.stream()
                            .limit(EXPLAINED_COLUMNS)
                            .map(Selection::explain)
                            .collect(Collectors.joining(" ")));
        }
    }

    /** Says why a column holds no numbers, and what to do. */
    static String explain(TableColumn column) {
        if (column.note() != null && column.kind() != Kind.TEXT) {
            return column.note();
        }
        return "Column " + Text.quote(column.name())
                + (column.kind() == Kind.EMPTY ? " has no values." : " holds text, where numbers are needed.")
                + " Put it in the job's ignore.";
    }
}
