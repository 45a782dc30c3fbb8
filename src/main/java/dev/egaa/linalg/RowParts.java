package dev.egaa.linalg;

/** Sums a vector over ranges of rows, one range for each core, always in the same order. */
final class RowParts {
    private RowParts() {}

    /** What one range of rows contributes. */
    @FunctionalInterface
    interface Share {
        /** Overwrites {@code out} with the range's vector, and returns its share of a scalar sum. */
        double compute(int firstRow, int endRow, double[] out);
    }

    static double sum(int rows, int parts, double[] out, Share share) {
        if (parts == 1) {
            return share.compute(0, rows, out);
        }
        double[][] vectors = new double[parts][];
        double[] scalars = new double[parts];
        Cores.run(parts, part -> {
            vectors[part] = part == 0 ? out : new double[out.length];
            scalars[part] = share.compute(
                    Cores.boundary(rows, part, parts), Cores.boundary(rows, part + 1, parts), vectors[part]);
        });
        double total = scalars[0];
        for (int part = 1; part < parts; part++) {
            Vectors.addScaled(out, 1, vectors[part]);
            total += scalars[part];
        }
        return total;
    }
}
