package dev.egaa.solver.plan;

/**
 * The variants of one problem that are to be solved.
 *
 * @param penalties the length of a path, or 0 for none
 * @param folds 0 without cross-validation
 * @param targets 0 unless the problem is solved for each of several
 * @param scenarios 0 unless one session solves it for each of several costs or limits, in their order
 */
public record Workload(int penalties, int folds, int targets, int scenarios) {
    public static final Workload SINGLE = new Workload(0, 0, 0);

    public Workload(int penalties, int folds, int targets) {
        this(penalties, folds, targets, 0);
    }

    public static Workload path(int penalties, int folds) {
        return new Workload(penalties, folds, 0);
    }

    public static Workload targets(int count) {
        return new Workload(0, 0, count);
    }

    public static Workload scenarios(int count) {
        return new Workload(0, 0, 0, count);
    }

    /** How many solves could run side by side. */
    public int parts() {
        return Math.max(folds + 1, targets);
    }
}
