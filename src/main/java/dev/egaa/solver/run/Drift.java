package dev.egaa.solver.run;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Formulation;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.Program;
import org.jspecify.annotations.Nullable;

/**
 * Where the minima or their duals go on for ever, a barrier pushes its iterates out along them, to sizes that nothing in
 * the data explains. Pivoting stays near its start, so from 0 it finds small ones that are just as good.
 *
 * @param start the answer, with 0 in place of whichever of x and the duals may have drifted
 * @param effort the share of a solve's work that pivoting is worth
 */
record Drift(Iterate start, double effort) {
    /** So many times what the data explain, in the program's units. A false alarm can double a solve's time. */
    private static final double FAR = 1e3;

    /** Duals that are unique are often large too, since they add up along a chain of rows. */
    private static final double FAR_DUAL = 1e6;

    /** Where x stays, few limits change, and a long search only shows that the duals are needed. */
    private static final double EFFORT_FOR_DUALS = 1.0 / 8;

    /** Null if nothing has drifted. */
    static @Nullable Drift of(ConstrainedAnswer answer, Formulation formulation) {
        Program program = formulation.program();
        double[] x = formulation.lifted(answer.x());
        double[] duals = answer.conditions().duals();
        double[] gradient = new double[x.length];
        program.evaluate(x, gradient);
        double slope = Vectors.maxAbs(gradient);
        double limit = Vectors.maxAbs(
                Vectors.of(duals.length, k -> duals[k] == 0 ? program.clamp(k, 0) : program.limit(k, duals[k])));
        double size = Math.max(Math.max(1, limit), Math.max(slope, Vectors.maxAbs(program.linear())));
        // A linear program's x comes back on its way to a vertex.
        boolean primal = !program.isLinear() && Vectors.maxAbs(x) > FAR * size;
        boolean dual = Vectors.maxAbs(duals) > FAR_DUAL * slope;
        if (!primal && !dual) {
            return null;
        }
        var start = new Iterate(
                primal ? formulation.lifted(new double[answer.x().length]) : x,
                dual ? new double[duals.length] : duals);
        return new Drift(start, primal ? 1 : EFFORT_FOR_DUALS);
    }
}
