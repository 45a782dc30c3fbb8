package dev.egaa.solver.run;

import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.solver.FactorTooLargeException;
import dev.egaa.solver.Observer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The linear systems of one solve with linear constraints, of which one at a time holds a factor. */
final class KktSystems {
    private final Observer observer;
    private final @Nullable KktSystem earlier;
    private final List<KktSystem> opened = new ArrayList<>();
    private long allowedBytes;

    /** {@code earlier} is the last solve's system, whose analysis serves again if the pattern is the same. */
    KktSystems(Observer observer, @Nullable KktSystem earlier) {
        this.observer = observer;
        this.earlier = earlier;
    }

    /** Analyses a program's system, and asks for its memory unless an earlier one needed as much. */
    KktSystem open(Program program) {
        opened.forEach(KktSystem::close);
        if (earlier != null) {
            earlier.close();
        }
        KktSystem like = opened.isEmpty() ? earlier : opened.get(0);
        KktSystem system = new KktSystem(program, this::allows, like == null ? null : like.ldl());
        if (!allows(system.bytes())) {
            throw new FactorTooLargeException(system.bytes());
        }
        opened.add(system);
        return system;
    }

    /** Goes on with a system that has been opened before, and with its factor. */
    void reuse(KktSystem system, Program program) {
        system.reuseFor(program, this::allows);
        if (!opened.contains(system)) {
            opened.add(system);
        }
    }

    boolean allows(long bytes) {
        if (bytes == Long.MAX_VALUE || (bytes > allowedBytes && !observer.allowsFactor(bytes))) {
            return false;
        }
        allowedBytes = Math.max(allowedBytes, bytes);
        return true;
    }

    long total(ToLongFunction<KktSystem> count) {
        return opened.stream().mapToLong(count).sum();
    }

    /** Frees every factor but that of one system. */
    void closeAllBut(@Nullable KktSystem kept) {
        for (KktSystem system : opened) {
            if (!system.equals(kept)) {
                system.close();
            }
        }
    }
}
