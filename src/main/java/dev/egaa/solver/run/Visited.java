package dev.egaa.solver.run;

import dev.egaa.method.StepReport;
import dev.egaa.method.qp.Formulation;
import dev.egaa.method.qp.Iterate;
import dev.egaa.solver.Progress;
import org.jspecify.annotations.Nullable;

/** An iterate of a run with linear constraints. Its errors are found when first needed, which in a series is seldom. */
final class Visited {
    private final Formulation formulation;
    private final Iterate iterate;
    private Formulation.@Nullable Errors errors;

    Visited(Formulation formulation, Iterate iterate) {
        this.formulation = formulation;
        this.iterate = iterate;
    }

    Iterate iterate() {
        return iterate;
    }

    Formulation.Errors errors() {
        if (errors == null) {
            errors = formulation.errors(iterate);
        }
        return errors;
    }

    /** Its row of the trace, for an objective with a constant. */
    Progress progress(int iteration, double seconds, StepReport step, double constant, long solves) {
        Formulation.Errors known = errors();
        double objective = known.objective() + constant;
        return new Progress(
                iteration,
                objective,
                known.dualNorm(),
                step.kineticEnergy() * formulation.program().objectiveUnit() + objective,
                solves,
                seconds,
                step,
                formulation.point(iterate.x()),
                known.primal(),
                known.dual());
    }
}
