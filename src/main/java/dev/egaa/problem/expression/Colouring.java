package dev.egaa.problem.expression;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.factor.Krylov;
import java.util.Arrays;

/**
 * Recovers a symmetric matrix from few products, after Curtis, Powell and Reid: columns that share no row have one colour,
 * and are multiplied together. A crowded column, such as that of a parameter which every term has, gets a colour of its
 * own. Its row follows from symmetry, and so keeps no other columns apart.
 */
final class Colouring {
    private final Sparsity pattern;
    private final int order;
    /** The columns of each colour. */
    private final Sparsity members;
    /** The entries that each colour's product gives. */
    private final Sparsity given;
    /** For each entry, its place in that product. An entry and its mirror image have the same. */
    private final int[] places;

    private final int crowd;
    private final SparseMatrix zeros;

    /** The pattern is symmetric, and its columns ascend. */
    Colouring(Sparsity pattern) {
        this.pattern = pattern;
        this.order = pattern.rows();
        this.zeros = SparseMatrix.ofRows(order, order, pattern.start(), pattern.index(), new double[pattern.entries()]);
        this.crowd = (int) Math.min(order / 2, 20 + 10L * pattern.entries() / order);
        int[] colour = colours();
        this.members = Sparsity.of(order, j -> colour[j])
                .transposed(Arrays.stream(colour).max().orElseThrow() + 1);
        this.places = new int[pattern.entries()];
        int[] source = new int[pattern.entries()];
        for (int i = 0; i < order; i++) {
            for (int p = pattern.start()[i]; p < pattern.start()[i + 1]; p++) {
                int j = pattern.index()[p];
                boolean ownColumn = isCrowded(i) == isCrowded(j) ? colour[j] > colour[i] : isCrowded(j);
                source[p] = colour[ownColumn ? j : i];
                places[p] = ownColumn ? i : j;
            }
        }
        this.given = Sparsity.of(source.length, p -> source[p]).transposed(products());
    }

    private boolean isCrowded(int j) {
        return pattern.count(j) > crowd;
    }

    private int[] colours() {
        int[] start = pattern.start();
        int[] index = pattern.index();
        int[] colour = new int[order];
        int reserved = 0;
        for (int j = 0; j < order; j++) {
            colour[j] = isCrowded(j) ? reserved++ : order;
        }
        int[] takenFor = new int[order + 1];
        Arrays.fill(takenFor, -1);
        for (int j = 0; j < order; j++) {
            if (!isCrowded(j)) {
                for (int p = start[j]; p < start[j + 1]; p++) {
                    for (int q = start[index[p]]; !isCrowded(index[p]) && q < start[index[p] + 1]; q++) {
                        takenFor[colour[index[q]]] = j;
                    }
                }
                colour[j] = reserved;
                while (takenFor[colour[j]] == j) {
                    colour[j]++;
                }
            }
        }
        return colour;
    }

    int products() {
        return members.rows();
    }

    int entries() {
        return pattern.entries();
    }

    /** An entry that is not finite becomes 0. */
    SparseMatrix matrix(Krylov.Operator operator) {
        double[] values = new double[pattern.entries()];
        double[] seed = new double[order];
        double[] product = new double[order];
        for (int colour = 0; colour < products(); colour++) {
            Cores.checkpoint();
            for (int k = members.start()[colour]; k < members.start()[colour + 1]; k++) {
                seed[members.index()[k]] = 1;
            }
            operator.apply(seed, product);
            for (int k = members.start()[colour]; k < members.start()[colour + 1]; k++) {
                seed[members.index()[k]] = 0;
            }
            read(colour, product, values);
        }
        return matrix(values);
    }

    SparseMatrix matrix(double[] values) {
        return zeros.withValues(values);
    }

    SparseMatrix zeros() {
        return zeros;
    }

    private void read(int colour, double[] product, double[] values) {
        int[] entries = given.index();
        int end = given.start()[colour + 1];
        for (int k = given.start()[colour]; k < end; k++) {
            double value = product[places[entries[k]]];
            values[entries[k]] = Double.isFinite(value) ? value : 0;
        }
    }
}
