package dev.egaa.linalg;

import java.util.Arrays;

/** An order of a sparse symmetric matrix's variables that keeps its entries near the diagonal (Cuthill–McKee). */
public final class Band {
    private final int[] place;
    private final int width;

    private Band(SparseMatrix matrix, int[] place) {
        int widest = 0;
        for (int i = 0; i < place.length; i++) {
            for (int p = matrix.rowStart()[i]; p < matrix.rowStart()[i + 1]; p++) {
                widest = Math.max(widest, Math.abs(place[matrix.columnIndex()[p]] - place[i]));
            }
        }
        this.place = place;
        this.width = widest;
    }

    /** The narrower of the given order and a breadth-first one. */
    public static Band of(SparseMatrix matrix) {
        int[] identity = new int[matrix.rows()];
        Arrays.setAll(identity, i -> i);
        Band given = new Band(matrix, identity);
        Band searched = new Band(matrix, breadthFirst(matrix));
        return searched.width < given.width ? searched : given;
    }

    /** Numbers each connected part twice, the second time from where the first ended, which is on its rim. */
    private static int[] breadthFirst(SparseMatrix matrix) {
        int[] place = new int[matrix.rows()];
        int[] queue = new int[matrix.rows()];
        Arrays.fill(place, -1);
        int numbered = 0;
        for (int seed = 0; seed < place.length; seed++) {
            if (place[seed] < 0) {
                int end = number(matrix, seed, numbered, place, queue);
                for (int k = numbered; k < end; k++) {
                    place[queue[k]] = -1;
                }
                numbered = number(matrix, queue[end - 1], numbered, place, queue);
                // An entry stored on one side only can hide the seed from the second search.
                if (place[seed] < 0) {
                    numbered = number(matrix, seed, numbered, place, queue);
                }
            }
        }
        return place;
    }

    private static int number(SparseMatrix matrix, int start, int first, int[] place, int[] queue) {
        int end = first;
        place[start] = end;
        queue[end++] = start;
        for (int head = first; head < end; head++) {
            for (int p = matrix.rowStart()[queue[head]]; p < matrix.rowStart()[queue[head] + 1]; p++) {
                int neighbour = matrix.columnIndex()[p];
                if (place[neighbour] < 0) {
                    place[neighbour] = end;
                    queue[end++] = neighbour;
                }
            }
        }
        return end;
    }

    /** How many doubles the factor takes. */
    public long entries() {
        return (long) place.length * (width + 1);
    }

    /** Roughly how long factoring takes, in the unit of {@link Matrix#gramCost}. */
    public double cost() {
        return cost(place.length, width);
    }

    /** Likewise, for a band of any size and width. */
    public static double cost(int size, int width) {
        return size * (0.05 * width * width + 12.0 * width + 100);
    }

    int size() {
        return place.length;
    }

    int place(int variable) {
        return place[variable];
    }
}
