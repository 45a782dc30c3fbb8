package dev.egaa.solver;

/**
 * Solves one problem again and again while its numbers change. Each solve starts from the last answer, and the session keeps
 * what the change leaves valid: a Gram matrix, a working set and its factor, or the analysis of linear constraints. Every
 * answer is judged as strictly as a single solve's. For one thread at a time.
 */
public interface Session extends AutoCloseable {
    /** Multiplies the L1 and L2 penalties that the problem was prepared with, as along a path. */
    Session scalePenalty(double factor);

    /** Replaces the target of a curve, or of a model with one score for each row. */
    Session setTarget(double[] target);

    /** Replaces a quadratic's linear term. */
    Session setLinear(double[] linear);

    /** Replaces the limits of the linear constraints. An infinite entry is no limit, and equal ones make an equality. */
    Session setLimits(double[] lower, double[] upper);

    /** Likewise replaces the bounds. Each array has an entry for every variable but an intercept. */
    Session setBounds(double[] lower, double[] upper);

    /** Starts the next solve from x, which is projected onto the bounds, and not from the last answer. */
    Session startAt(double[] x);

    /** Solves the problem as it now is. Interrupting the calling thread ends it as {@link Termination#CANCELLED}. */
    default Solution solve() {
        return solve(Observer.silent(Thread.currentThread()::isInterrupted));
    }

    /** Likewise, until the rule or the observer ends it. */
    Solution solve(Observer observer);

    /** Frees what it has kept. The problem's matrices stay open. */
    @Override
    void close();
}
