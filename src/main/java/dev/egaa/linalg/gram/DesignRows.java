package dev.egaa.linalg.gram;

import dev.egaa.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** The rows √wᵢ bᵢ whose outer products {@link Matrix#gram} sums. */
public final class DesignRows {
    private final Matrix matrix;
    private final int[] selected;
    private final double @Nullable [] weights;
    private final boolean shifted;
    private final double[] selectedShift;

    public DesignRows(Matrix matrix, int[] selected, double @Nullable [] shift, double @Nullable [] weights) {
        this.matrix = matrix;
        this.selected = selected;
        this.weights = weights;
        this.shifted = shift != null;
        this.selectedShift = new double[selected.length];
        for (int k = 0; shift != null && k < selected.length; k++) {
            selectedShift[k] = shift[selected[k]];
        }
    }

    Matrix matrix() {
        return matrix;
    }

    int width() {
        return selected.length + (shifted ? 1 : 0);
    }

    /** Whether these are the matrix's own rows, so that BLAS can read them in place. */
    boolean isUnchanged() {
        return !shifted && weights == null && hasEveryColumn();
    }

    boolean hasEveryColumn() {
        return selected.length == matrix.columns();
    }

    /** Turns some whole rows of the matrix into these rows. It goes backwards, since they may grow by an entry. */
    void change(int first, int count, double[] values) {
        int columns = selected.length;
        int width = width();
        for (int i = count - 1; i >= 0; i--) {
            double root = weights == null ? 1 : Math.sqrt(weights[first + i]);
            if (shifted) {
                values[i * width + columns] = root;
                for (int k = columns - 1; k >= 0; k--) {
                    values[i * width + k] = root * (values[i * columns + k] - selectedShift[k]);
                }
            } else {
                for (int p = i * width; p < (i + 1) * width; p++) {
                    values[p] *= root;
                }
            }
        }
    }

    /**
     * Writes row {@code i} to {@code out}, unless its weight is 0.
     *
     * @param whole space for one row of the matrix
     * @return whether the row was written
     */
    boolean read(int i, double[] whole, double[] out) {
        double root = weights == null ? 1 : Math.sqrt(weights[i]);
        if (root == 0) {
            return false;
        }
        matrix.row(i, whole);
        if (selected.length == whole.length) {
            for (int k = 0; k < whole.length; k++) {
                out[k] = root * (whole[k] - selectedShift[k]);
            }
        } else {
            for (int k = 0; k < selected.length; k++) {
                out[k] = root * (whole[selected[k]] - selectedShift[k]);
            }
        }
        if (shifted) {
            out[selected.length] = root;
        }
        return true;
    }
}
