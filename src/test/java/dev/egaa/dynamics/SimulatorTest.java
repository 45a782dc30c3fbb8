package dev.egaa.dynamics;

import static dev.egaa.dynamics.Coefficient.constant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.dynamics.Outcome.Ending;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Schedule;
import dev.egaa.method.StepSize;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Rosenbrock;
import dev.egaa.problem.SmoothFunction;
import dev.egaa.solver.Observer;
import dev.egaa.solver.Progress;
import dev.egaa.solver.Solver;
import dev.egaa.solver.StopRule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {
    private static final Equation NESTEROV = Equation.vanishingDamping(new Coefficient.Formula(0, 3));
    private static final double[] ELBOW = {-1.5, 1.5};

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-12, 1, 1e12, 1e100})
    void vanishingDampingFollowsTheBesselFunctionInAnyUnits(double unit) {
        List<Sample> path = path(spring(4), NESTEROV, fromRest(0, 5, 51, unit));

        assertThat(path).hasSize(51);
        for (Sample sample : path) {
            assertThat(sample.x()[0] / unit).isCloseTo(twiceJ1Over(2 * sample.time()), within(1e-8));
        }
    }

    @Test
    void hessianDampingAddsToTheDampingOfAnOscillator() {
        // 2ẍ + (0.4 + √0.01 × 8)ẋ + 8x = 0 decays at the rate 0.3.
        Equation equation = Equation.highResolution(constant(2), constant(0.4), constant(1), 0.01);
        double frequency = Math.sqrt(4 - 0.09);

        for (Sample sample : path(spring(8), equation, fromRest(0, 10, 41, 1))) {
            double phase = frequency * sample.time();
            double exact = Math.exp(-0.3 * sample.time()) * (Math.cos(phase) + 0.3 / frequency * Math.sin(phase));
            assertThat(sample.x()[0]).isCloseTo(exact, within(1e-8));
        }
    }

    @Test
    void aMassThatGrowsWithTimeHasItsKnownSolution() {
        // x = 2J₁(2√t) / 2√t solves tẍ + 2ẋ + x = 0, and is at rest where J₂(2√t) = 0.
        double start = Math.pow(5.135622301840683 / 2, 2);
        Coefficient mass = new Coefficient.Table(new double[] {1, 10, 17, 30}, new double[] {1, 10, 17, 30});
        Course course = fromRest(start, 25, 20, twiceJ1Over(2 * Math.sqrt(start)));

        for (Sample sample : path(spring(1), Equation.variableMass(mass, constant(2)), course)) {
            assertThat(sample.x()[0]).isCloseTo(twiceJ1Over(2 * Math.sqrt(sample.time())), within(1e-8));
        }
    }

    @Test
    void nesterovsIteratesApproachTheTrajectoryAsTheStepShrinks() {
        double[] gaps = new double[3];
        for (int level = 0; level < gaps.length; level++) {
            int steps = 400 << 2 * level;
            List<double[]> iterates = nesterov(Math.pow(4.0 / steps, 2), steps);
            for (Sample sample : path(valley(), NESTEROV, fromRest(0, 4, steps + 1, ELBOW))) {
                double[] x = iterates.get(sample.index());
                gaps[level] = Math.max(gaps[level], Math.hypot(x[0] - sample.x()[0], x[1] - sample.x()[1]));
            }
        }

        // The gap is of order √h, which each level divides by four.
        assertThat(gaps[0] / gaps[1]).isBetween(3.3, 4.7);
        assertThat(gaps[1] / gaps[2]).isBetween(3.7, 4.3);
        assertThat(gaps[2]).isLessThan(0.01);
    }

    static Stream<Equation> equations() {
        Coefficient mass = new Coefficient.Table(new double[] {0, 1.5, 2.5, 9}, new double[] {1, 3, 0.5, 2});
        return Stream.of(
                NESTEROV,
                Equation.hessianDriven(new Coefficient.Formula(0, 3), constant(0.1), new Coefficient.Formula(1, 0.1)),
                Equation.variableMass(mass, constant(0.5)),
                Equation.variableMass(new Coefficient.Formula(0, 2), mass),
                Equation.highResolution(mass, new Coefficient.Formula(0, 3), constant(1), 0.01));
    }

    @ParameterizedTest
    @MethodSource("equations")
    void theEnergyObeysTheDissipationTheorem(Equation equation) {
        List<Sample> path = new ArrayList<>();
        Outcome outcome = Simulator.simulate(valley(), equation, fromRest(1, 3, 8001, ELBOW), path::add, () -> false);

        for (int i = 1; i + 1 < path.size(); i++) {
            Sample at = path.get(i);
            if (at.time() != 1.5 && at.time() != 2.5) {
                double measured = (path.get(i + 1).energy() - path.get(i - 1).energy()) / (2 * 2.0 / 8000);
                double law = at.frictionRate() + at.hessianRate() + at.scalingRate();
                assertThat(measured).as("dE/dt at %s", at.time()).isCloseTo(law, within(1e-3));
            }
            assertThat(at.energy() - path.get(0).energy()).isCloseTo(at.energyChange(), within(1e-6));
        }
        assertThat(outcome.balanceError()).isStrictlyBetween(0.0, 1e-7);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.9, 1, 1.1})
    void theEnergyRisesJustWhenTheMassGrowsFasterThanTwiceTheDamping(double growth) {
        Coefficient mass = new Coefficient.Table(new double[] {0, 10}, new double[] {1, 1 + 10 * growth});
        List<Sample> path = path(valley(), Equation.variableMass(mass, constant(0.5)), fromRest(0, 10, 101, ELBOW));

        for (int i = 1; i < path.size(); i++) {
            double change = path.get(i).energy() - path.get(i - 1).energy();
            if (growth == 1) {
                assertThat(change).isCloseTo(0, within(1e-6));
            } else {
                assertThat(Math.signum(change)).isEqualTo(Math.signum(growth - 1));
            }
        }
    }

    @Test
    void aStartAtTheMinimumStaysThere() {
        Outcome outcome = Simulator.simulate(valley(), NESTEROV, fromRest(0, 100, 3, 1, 1), sample -> {}, () -> false);

        assertThat(outcome.ending()).isEqualTo(Ending.END_TIME);
        assertThat(outcome.last().x()).containsExactly(1, 1);
        assertThat(outcome.last().time()).isEqualTo(100);
    }

    @Test
    void negativeDampingDivergesWithAFiniteLastState() {
        Equation equation = Equation.variableMass(constant(1), constant(-5));
        Outcome outcome = Simulator.simulate(spring(1), equation, fromRest(0, 1000, 11, 1), sample -> {}, () -> false);

        assertThat(outcome.ending()).isEqualTo(Ending.DIVERGED);
        assertThat(outcome.last().x()[0]).isFinite();
        assertThat(outcome.last().energy()).isFinite();
    }

    @Test
    void aStartThatOverflowsDiverges() {
        Outcome outcome = Simulator.simulate(valley(), NESTEROV, fromRest(0, 1, 3, 1e200, 1), s -> {}, () -> false);

        assertThat(outcome.ending()).isEqualTo(Ending.DIVERGED);
        assertThat(outcome.last().x()).containsExactly(1e200, 1);
    }

    @Test
    void cancellingKeepsTheStateThatWasReached() {
        List<Sample> path = new ArrayList<>();
        Outcome outcome =
                Simulator.simulate(valley(), NESTEROV, fromRest(0, 100, 101, ELBOW), path::add, () -> path.size() > 5);

        assertThat(outcome.ending()).isEqualTo(Ending.CANCELLED);
        assertThat(outcome.last().time()).isBetween(5.0, 6.0);
    }

    @Test
    void aStiffEquationRunsOutOfTime() {
        Course course = new Course(new double[] {1}, new double[1], 0, 1e6, 2, 1e-9, 0.05);
        Equation equation = Equation.variableMass(constant(1e-9), constant(1));

        assertThat(Simulator.simulate(spring(1), equation, course, s -> {}, () -> false)
                        .ending())
                .isEqualTo(Ending.TIME_LIMIT);
    }

    @Test
    void cornersCloserThanTheIntegratorResolvesAreSteppedOver() {
        Coefficient mass = new Coefficient.Table(new double[] {1, Math.nextUp(1.0), 2}, new double[] {1, 1, 1});
        List<Sample> path = path(spring(1), Equation.variableMass(mass, constant(0)), fromRest(0, 3, 4, 1));

        assertThat(path.get(3).x()[0]).isCloseTo(Math.cos(3), within(1e-8));
    }

    private static List<Sample> path(Problem problem, Equation equation, Course course) {
        List<Sample> path = new ArrayList<>();
        Outcome outcome = Simulator.simulate(problem, equation, course, path::add, () -> false);
        assertThat(outcome.ending()).isEqualTo(Ending.END_TIME);
        assertThat(path).hasSize(course.samples());
        return path;
    }

    private static Course fromRest(double start, double end, int samples, double... x0) {
        return new Course(x0, new double[x0.length], start, end, samples, 1e-10, 300);
    }

    private static List<double[]> nesterov(double step, int steps) {
        List<double[]> iterates = new ArrayList<>();
        MethodSettings method = new MethodSettings.Nag(new StepSize.Fixed(step), Schedule.K_RATIO, false);
        Solver.solve(valley(), method, ELBOW, new StopRule(0, Double.NaN, steps, 300), new Observer() {
            @Override
            public void onIteration(Progress row) {
                iterates.add(row.x().clone());
            }

            @Override
            public boolean isCancelled() {
                return false;
            }
        });
        return iterates;
    }

    /** 2J₁(z) / z, by its power series. */
    private static double twiceJ1Over(double z) {
        double term = 1;
        double sum = 1;
        for (int k = 1; k < 60; k++) {
            term *= -z * z / (4.0 * k * (k + 1));
            sum += term;
        }
        return sum;
    }

    private static Problem valley() {
        return new Problem(new Rosenbrock(1, 2), Penalty.NONE);
    }

    /** stiffness × x² / 2. */
    private static Problem spring(double stiffness) {
        SmoothFunction function = new SmoothFunction() {
            @Override
            public int dimension() {
                return 1;
            }

            @Override
            public double evaluate(double[] x, double[] gradient) {
                gradient[0] = stiffness * x[0];
                return stiffness * x[0] * x[0] / 2;
            }

            @Override
            public void hessianTimes(double[] x, double[] v, double[] out) {
                out[0] = stiffness * v[0];
            }
        };
        return new Problem(function, Penalty.NONE);
    }
}
