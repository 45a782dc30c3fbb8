package dev.egaa.linalg.factor;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.NativeArray;
import dev.egaa.linalg.kernel.Vectors;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntPredicate;

/**
 * Ng and Peyton's left-looking supernodal LDLᵀ. For one thread at a time.
 *
 * <p>What is stored is L|D|<sup>½</sup> and the signs S of D, so that a positive definite matrix costs no more than
 * its Cholesky factor.
 */
final class SparseLdl implements Ldl {
    private static final double[] ZEROS = new double[2048];

    private final Panels panels;
    private final PanelSchedule schedule;
    private final NativeArray lower;
    private final Substitution substitution;
    private final Queue<PanelUpdate> idleUpdates = new ConcurrentLinkedQueue<>();

    // These three are indexed by column.
    private final double[] signs;
    private final double[] pivots;
    private final double[] permuted;

    private State state = State.EMPTY;
    private int stoppedAt;

    private enum State {
        EMPTY,
        STOPPED,
        COMPLETE,
        CLOSED
    }

    /** Allocates the factor. */
    SparseLdl(SymbolicLdl symbolic) {
        panels = symbolic.panels();
        schedule = PanelSchedule.of(panels);
        signs = new double[panels.order];
        pivots = new double[panels.order];
        permuted = new double[panels.order];
        lower = NativeArray.untouched(panels.offset[panels.count]);
        substitution = new Substitution(panels, lower);
    }

    @Override
    public boolean factor(double[] values, double[] shift, IntPredicate negative) {
        require(state != State.CLOSED, "The factor is closed");
        state = State.EMPTY;

        for (int j = 0; j < panels.order; j++) {
            signs[j] = negative.test(panels.variables[j]) ? -1 : 1;
        }

        Arrays.fill(pivots, Double.NaN);
        stoppedAt = factorPanels(values, shift, new PanelFactor(signs, pivots));
        if (stoppedAt >= 0) {
            Arrays.fill(pivots, stoppedAt + 1, panels.order, Double.NaN);
            state = State.STOPPED;
            return false;
        }
        state = State.COMPLETE;
        return true;
    }

    /** Returns the first column at which factoring had to stop, or −1. */
    private int factorPanels(double[] values, double[] shift, PanelFactor dense) {
        int[] stops = new int[schedule.subtrees().size()];
        Cores.run(stops.length, part -> {
            PanelSchedule.Run run = schedule.subtrees().get(part);
            PanelUpdate update = borrowUpdate();
            int stop = -1;
            for (int s = run.from(); s < run.to() && stop < 0; s++) {
                assemble(s, values, shift);
                update.apply(s, 0, panels.height[s]);
                stop = dense.factor(panels.block(lower, s), panels.first[s], panels.width(s), panels.height[s]);
            }
            stops[part] = stop;
            idleUpdates.add(update);
        });
        int stop = Arrays.stream(stops).filter(column -> column >= 0).min().orElse(-1);
        for (int s : schedule.top()) {
            if (stop >= 0 && panels.first[s] > stop) {
                break;
            }
            assemble(s, values, shift);
            int earlier = factorShared(s, dense);
            stop = earlier >= 0 ? earlier : stop;
        }
        return stop;
    }

    /** Completes one panel with its rows shared among cores. The first part also factors the diagonal block. */
    private int factorShared(int s, PanelFactor dense) {
        int width = panels.width(s);
        int height = panels.height[s];
        int parts = PanelSchedule.parts(panels, s);
        int[] stop = new int[1];
        Cores.run(parts, part -> {
            int top = part == 0 ? 0 : Math.max(width, Cores.boundary(height, part, parts));
            int bottom = Math.max(width, Cores.boundary(height, part + 1, parts));
            if (top < bottom) {
                PanelUpdate update = borrowUpdate();
                update.apply(s, top, bottom);
                idleUpdates.add(update);
            }
            if (part == 0) {
                stop[0] = dense.factor(panels.block(lower, s), panels.first[s], width, width);
            }
        });
        if (stop[0] < 0 && height > width) {
            Cores.run(parts, part -> {
                int top = width + Cores.boundary(height - width, part, parts);
                int bottom = width + Cores.boundary(height - width, part + 1, parts);
                dense.finishRows(panels.block(lower, s), panels.first[s], width, top, bottom);
            });
        }
        return stop[0];
    }

    private PanelUpdate borrowUpdate() {
        PanelUpdate idle = idleUpdates.poll();
        return idle != null ? idle : new PanelUpdate(panels, lower, signs);
    }

    /** Sets a panel to its part of the matrix. */
    private void assemble(int s, double[] values, double[] shift) {
        DoubleBuffer block = lower.page(panels.offset[s]);
        int base = NativeArray.inPage(panels.offset[s]);
        int size = panels.height[s] * panels.width(s);
        for (int done = 0; done < size; done += ZEROS.length) {
            block.put(base + done, ZEROS, 0, Math.min(ZEROS.length, size - done));
        }
        for (int e = panels.entryStart[s]; e < panels.entryStart[s + 1]; e++) {
            block.put(base + panels.entryPlace[e], values[panels.entrySource[e]]);
        }
        for (int j = panels.first[s], p = base; j < panels.first[s + 1]; j++, p += panels.height[s] + 1) {
            block.put(p, block.get(p) + shift[panels.variables[j]]);
        }
    }

    @Override
    public void solve(double[] v) {
        require(state == State.COMPLETE, "There is no complete factor");
        for (int j = 0; j < permuted.length; j++) {
            permuted[j] = v[panels.variables[j]];
        }
        substitution.forward(permuted);
        Vectors.multiply(permuted, signs, permuted);
        substitution.backward(permuted);
        unpermute(permuted, v);
    }

    /** D by variable, with any replacements. After a stop it holds the bad pivot, and NaN for those that follow it. */
    public double[] pivots() {
        require(state != State.EMPTY, "Nothing has been factored");
        double[] byVariable = new double[panels.order];
        unpermute(pivots, byVariable);
        return byVariable;
    }

    /** After a stop, a direction d for which dᵀMd is the bad pivot. It is 1 at that pivot's variable. */
    public double[] negativeCurvature() {
        require(state == State.STOPPED, "Factoring did not stop at a bad pivot");
        Arrays.fill(permuted, 0);
        substitution.backwardFrom(stoppedAt, permuted);
        double[] direction = new double[panels.order];
        unpermute(permuted, direction);
        return direction;
    }

    private void unpermute(double[] byColumn, double[] byVariable) {
        for (int j = 0; j < byColumn.length; j++) {
            byVariable[panels.variables[j]] = byColumn[j];
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException(otherwise);
        }
    }

    @Override
    public void close() {
        state = State.CLOSED;
        lower.close();
    }
}
