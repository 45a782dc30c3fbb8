package dev.egaa.service.spec;

import dev.egaa.data.design.Column;
import dev.egaa.data.design.DesignRequest;
import dev.egaa.data.design.Designs;
import dev.egaa.data.design.Encoding;
import dev.egaa.data.design.MatrixSource;
import dev.egaa.data.design.Preparation;
import dev.egaa.data.design.PreparedDesign;
import dev.egaa.data.design.TableStore;
import dev.egaa.data.design.Target;
import dev.egaa.data.design.TargetSource;
import dev.egaa.problem.Curve;
import dev.egaa.problem.Observations;
import dev.egaa.problem.curve.CurveModel;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.plan.Footprint;
import dev.egaa.solver.plan.Memory;
import dev.egaa.solver.plan.Shape;
import dev.egaa.solver.plan.Workload;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The type {@code curve}. */
final class ResolvedCurve extends ResolvedExpression {
    private final PreparedDesign design;
    private final CurveModel model;
    private final Encoding encoding;

    ResolvedCurve(TableStore tables, Instance instance) {
        super(tables, instance, "problem.model", instance.problem().model());
        if (scope.dimension() > CurveModel.MOST_PARAMETERS) {
            throw ApiException.invalid(
                    "problem.start",
                    null,
                    "has " + scope.dimension() + " parameters, but a curve takes at most " + CurveModel.MOST_PARAMETERS,
                    "Minimise the sum of squares with the type formula, which takes more.");
        }
        PreparedDesign table = constants.table();
        design = table != null ? table : withoutTable();
        model = checked(() -> CurveModel.of(expression, scope, rows()));
        encoding = constants.forPredictions(design, expression, named);
        if (instance.inference() != null) {
            InferenceSpec.requireFreedom(Objects.requireNonNull(design.observations()), perVariable, 1, false);
        }
    }

    /** The rows of a curve on vectors alone are those of its target if that is at hand, and otherwise of its model. */
    private PreparedDesign withoutTable() {
        int modelRows = checked(() -> expression.size(scope)).entries();
        DesignRequest request = constants.request(instance(), MatrixSource.noColumns(modelRows));
        if (request.target() instanceof Target.Numbers given && given.values().length > 0) {
            request = constants.request(instance(), MatrixSource.noColumns(given.values().length));
        } else if (request.target() instanceof Column || request.targets() instanceof TargetSource.Columns) {
            throw ApiException.invalid(
                    request.target() == null ? "problem.targets" : "problem.target",
                    null,
                    "names a column, but there is no problem.matrix",
                    "Send the table as problem.matrix, or the numbers themselves.");
        }
        Checks.admit(tables, Memory.ofVectors(modelRows, 0));
        return new Designs(tables).prepare(request);
    }

    @Override
    public Shape shape() {
        return Shape.of(model, perVariable.hasL1());
    }

    @Override
    public Workload workload() {
        return Workload.targets(design.targetCount());
    }

    @Override
    public Footprint data() {
        TargetsSpec targets = instance().problem().targets();
        return targets == null ? super.data() : super.data().plus(targets.footprint(design));
    }

    @Override
    public Encoding encoding() {
        return encoding;
    }

    @Override
    public int rows() {
        return design.shape().rows();
    }

    @Override
    public @Nullable Preparation preparation() {
        return design.preparation();
    }

    @Override
    LoadedFit build(Resources held, BooleanSupplier interrupted) {
        Map<String, Object> data = constants.load(held);
        Observations rows = Objects.requireNonNull(design.observations());
        Curve curve = checked(() -> Curve.of(expression.text(), starts, data, rows));
        return new LoadedCurve(complete(curve, curve::requireFinite), design, encoding, start(), held);
    }
}
