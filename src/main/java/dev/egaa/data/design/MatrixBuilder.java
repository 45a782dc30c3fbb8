package dev.egaa.data.design;

import dev.egaa.data.format.Contents;
import dev.egaa.data.format.Dataset;
import dev.egaa.data.format.RowBlock;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.SharedRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Fills a design matrix from a data set, a block at a time, so that the data is never in memory twice. */
final class MatrixBuilder {
    /** The survey has already judged every unusual cell. */
    private static final RowEncoder.Listener NO_LISTENER = (column, value) -> {};

    /** Filled text cells are kept as runs where that makes the matrix so many times smaller. */
    private static final int LEAST_SAVING = 4;

    private final Dataset dataset;
    private final BitSet dropped;
    private final RowEncoder encoder;
    private int nextRow;

    private interface RowAction {
        /** Takes row {@code r} of a block, and its index in the matrix. */
        void accept(RowBlock block, int r, int row);
    }

    private MatrixBuilder(Dataset dataset, Encoding encoding, BitSet dropped) {
        this.dataset = dataset;
        this.dropped = dropped;
        this.encoder = new RowEncoder(
                encoding, dataset.contents(), column -> dataset.contents().firstColumn() + column);
    }

    static Matrix build(Dataset dataset, DesignShape shape, BitSet dropped) {
        MatrixBuilder builder = new MatrixBuilder(dataset, shape.encoding(), dropped);
        return shape.sparse() ? builder.sparse(shape) : builder.dense(shape, null);
    }

    /** The matrix that the data set has in memory, if that is the design itself. The caller closes it. */
    static Optional<DenseMatrix> ready(Dataset dataset, DesignShape shape) {
        Contents contents = dataset.contents();
        boolean whole = !shape.sparse()
                && shape.rows() == contents.rows()
                && shape.variables() == contents.storedColumns()
                && new MatrixBuilder(dataset, shape.encoding(), new BitSet())
                        .encoder
                        .plainFrom(shape.variables())
                        .isPresent();
        return whole ? dataset.blocks().matrix() : Optional.empty();
    }

    /** Builds a dense matrix of all rows, each in the place that is given for it. */
    static Matrix reordered(Dataset dataset, DesignShape shape, int[] places) {
        return new MatrixBuilder(dataset, shape.encoding(), new BitSet()).dense(shape, places);
    }

    private Matrix sparse(DesignShape shape) {
        // Only filled text cells give a row more entries than it has cells.
        long cells = shape.rows() * shape.encoding().layout().used().count();
        boolean sharing = shape.entries() >= LEAST_SAVING * cells;
        List<SharedRows.Run> runs = sharing ? encoder.shareRuns() : List.of();
        int[] rowStart = new int[shape.rows() + 1];
        int[] columnIndex = new int[Math.toIntExact(sharing ? cells : shape.entries())];
        double[] values = new double[columnIndex.length];
        forEachRow((block, r, row) -> {
            encoder.encode(block, r, NO_LISTENER);
            rowStart[row + 1] = encoder.append(columnIndex, values, rowStart[row]);
        });
        SparseMatrix matrix =
                SparseMatrix.ofRows(shape.rows(), shape.variables() + runs.size(), rowStart, columnIndex, values);
        return runs.isEmpty() ? matrix : new SparseMatrix(new SharedRows(matrix, runs));
    }

    private Matrix dense(DesignShape shape, int @Nullable [] places) {
        DenseMatrix matrix = DenseMatrix.untouched(shape.rows(), shape.variables());
        try {
            double[] cells = new double[shape.variables()];
            OptionalInt plainFrom = encoder.plainFrom(cells.length);
            forEachRow((block, r, row) -> {
                if (plainFrom.isPresent()) {
                    block.copyRow(r, plainFrom.getAsInt(), cells);
                } else {
                    encoder.encode(block, r, NO_LISTENER);
                    Arrays.fill(cells, 0);
                    encoder.scatter(cells);
                }
                matrix.setRows(places == null ? row : places[row], 1, cells);
            });
            return matrix;
        } catch (RuntimeException | Error e) {
            matrix.close();
            throw e;
        }
    }

    /** Passes each row that is kept. */
    private void forEachRow(RowAction action) {
        dataset.scan((block, firstRow) -> {
            for (int r = 0; r < block.rows(); r++) {
                if (!dropped.get(firstRow + r)) {
                    action.accept(block, r, nextRow++);
                }
            }
        });
    }
}
