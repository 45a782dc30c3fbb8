package dev.egaa.service.spec;

import dev.egaa.data.design.Axis;
import dev.egaa.data.design.MatrixSource;
import dev.egaa.data.design.ScenarioTable;
import dev.egaa.data.design.TableStore;
import dev.egaa.data.format.Text;
import dev.egaa.linalg.Matrix;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.plan.Footprint;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One matrix of a request's scenarios, inline or in a data set. Making one allocates nothing by its size. */
final class ScenarioField {
    /** What an inline number takes while it is read back from its stored text. */
    private static final long TEXT_BYTES = 32;

    final String name;
    final int rows;
    final int columns;
    private final TableStore tables;
    private final MatrixSpec.@Nullable Inline inline;
    private final @Nullable ScenarioTable table;

    ScenarioField(TableStore tables, String name, ScenariosSpec.Rows given) {
        this.tables = tables;
        this.name = name;
        if (given.matrix() instanceof MatrixSpec.Inline matrix) {
            this.inline = matrix;
            this.table = null;
            this.rows = matrix.rowCount();
            this.columns = matrix.columnCount();
        } else {
            this.inline = null;
            this.table = new ScenarioTable(((MatrixSource.Table) given.matrix().source()).open(tables, name), name);
            this.rows = table.rows();
            this.columns = table.columns();
        }
    }

    /** Refuses it unless it has the height of another, and a number for each place on the axis. */
    void requireShape(ScenarioField other, Axis entries) {
        if (rows != other.rows) {
            throw ApiException.invalid(
                    name,
                    rows,
                    "has " + Text.count(rows, "row") + ", but " + other.name + " has " + other.rows + ", so "
                            + ResolvedScenarios.describe(Math.min(rows, other.rows), null) + " is incomplete",
                    "Give every field one row for each scenario. What all of them share goes in the problem.");
        }
        if (columns != entries.length()) {
            throw ApiException.invalid(
                    name,
                    rows + " × " + columns,
                    "has " + Text.count(columns, "number") + " for " + ResolvedScenarios.describe(0, null)
                            + ", but the problem has " + Text.count(entries.length(), entries.each()),
                    "Send a row for each scenario, with a number for each " + entries.each() + ".");
        }
    }

    /** A sparse matrix counts as dense too, since every cell is gone through. */
    Footprint footprint() {
        var cells = new Footprint(0, (long) Math.min((double) Double.BYTES * rows * columns, 0x1p58));
        return inline == null
                ? cells
                : cells.plusHeap(inline.footprint().heapBytes() + TEXT_BYTES * inline.entryCount());
    }

    /** As {@link ScenarioTable#align}. */
    @Nullable
    List<String> align(Axis scenarios, Axis entries) {
        return table == null ? null : table.align(scenarios, entries);
    }

    Matrix load(Resources held) {
        return inline != null
                ? held.add(inline.build())
                : held.add(Objects.requireNonNull(table).borrow(tables));
    }
}
