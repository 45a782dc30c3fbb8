package dev.egaa.linalg.factor.ordering;

import dev.egaa.linalg.kernel.Indices;
import java.util.Arrays;

/**
 * An order of elimination, with the shape of the factor that it gives. Columns are numbered in a postorder of the tree,
 * until they are {@link #renumbered}.
 *
 * @param variables the variable that each column eliminates
 * @param parent the first row below each column's diagonal, or −1 if there is none
 * @param counts the entries in each column, its diagonal included
 */
public record EliminationTree(int[] variables, int[] parent, int[] counts) {
    /** Takes time nearly linear in the graph, however large the factor. */
    static EliminationTree of(Graph graph, int[] order) {
        int n = order.length;
        int[] parent = parents(graph, order);
        int[] rank = postorder(parent);
        int[] variables = new int[n];
        int[] ranked = new int[n];
        for (int j = 0; j < n; j++) {
            variables[rank[j]] = order[j];
            ranked[rank[j]] = parent[j] < 0 ? -1 : rank[parent[j]];
        }
        return new EliminationTree(variables, ranked, counts(graph, variables, ranked));
    }

    /** The same factor with column j at {@code rank[j]}. Parents must still follow their children. */
    public EliminationTree renumbered(int[] rank) {
        EliminationTree tree = new EliminationTree(new int[rank.length], new int[rank.length], new int[rank.length]);
        for (int j = 0; j < rank.length; j++) {
            tree.variables[rank[j]] = variables[j];
            tree.parent[rank[j]] = parent[j] < 0 ? -1 : rank[parent[j]];
            tree.counts[rank[j]] = counts[j];
        }
        return tree;
    }

    /** The entries of the factor, its diagonal included. */
    public long nonzeros() {
        return Arrays.stream(counts).asLongStream().sum();
    }

    /** The additions and multiplications of factoring: the sum of the squared counts. */
    public double flops() {
        double sum = 0;
        for (int count : counts) {
            sum += (double) count * count;
        }
        return sum;
    }

    /** Liu's algorithm, with path compression. */
    private static int[] parents(Graph graph, int[] order) {
        int[] start = graph.start();
        int[] neighbours = graph.neighbours();
        int[] column = Indices.inverse(order);
        int[] parent = new int[order.length];
        int[] ancestor = new int[order.length];
        for (int i = 0; i < order.length; i++) {
            Graph.poll(i);
            parent[i] = -1;
            ancestor[i] = i;
            for (int p = start[order[i]], end = start[order[i] + 1]; p < end; p++) {
                for (int j = column[neighbours[p]]; j < i; ) {
                    int above = ancestor[j];
                    ancestor[j] = i;
                    if (above == j) {
                        parent[j] = i;
                        break;
                    }
                    j = above;
                }
            }
        }
        return parent;
    }

    /** Each node's place in the postorder that keeps siblings in order. Parents must follow their children. */
    private static int[] postorder(int[] parent) {
        int n = parent.length;
        int[] size = new int[n];
        for (int j = 0; j < n; j++) {
            size[j]++;
            if (parent[j] >= 0) {
                size[parent[j]] += size[j];
            }
        }
        int[] rank = new int[n];
        int[] end = new int[n];
        int endOfRoots = n;
        for (int j = n - 1; j >= 0; j--) {
            if (parent[j] < 0) {
                rank[j] = endOfRoots - 1;
                endOfRoots -= size[j];
            } else {
                rank[j] = end[parent[j]] - 1;
                end[parent[j]] -= size[j];
            }
            end[j] = rank[j];
        }
        return rank;
    }

    /**
     * Gilbert, Ng and Peyton (1994). Each row of the factor is a subtree. It puts +1 on each of its entries in the
     * matrix, and −1 where consecutive ones meet and above its root, so sums over subtrees count the rows of a column.
     */
    private static int[] counts(Graph graph, int[] variables, int[] parent) {
        int n = variables.length;
        int[] start = graph.start();
        int[] neighbours = graph.neighbours();
        int[] column = Indices.inverse(variables);
        int[] counts = new int[n];
        int[] lastEntry = Indices.filled(n, -1);
        int[] ancestor = new int[n];
        Arrays.setAll(ancestor, j -> j);
        for (int j = 0; j < n; j++) {
            Graph.poll(j);
            if (lastEntry[j] < 0) {
                counts[j]++;
            }
            for (int p = start[variables[j]], end = start[variables[j] + 1]; p < end; p++) {
                int i = column[neighbours[p]];
                if (i > j) {
                    counts[j]++;
                    if (lastEntry[i] >= 0) {
                        counts[root(ancestor, lastEntry[i])]--;
                    }
                    lastEntry[i] = j;
                }
            }
            if (parent[j] >= 0) {
                ancestor[j] = parent[j];
                counts[parent[j]] += counts[j] - 1;
            }
        }
        return counts;
    }

    private static int root(int[] ancestor, int node) {
        int j = node;
        while (ancestor[j] != j) {
            ancestor[j] = ancestor[ancestor[j]];
            j = ancestor[j];
        }
        return j;
    }
}
