package dev.egaa.job;

import dev.egaa.solver.Solver;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Loads the native libraries and compiles the solvers in the background, so that the first jobs need not. */
@Component
final class WarmUp {
    private final JobSettings settings;

    WarmUp(JobSettings settings) {
        this.settings = settings;
    }

    @EventListener(ApplicationReadyEvent.class)
    void start() {
        if (settings.warmUp() && settings.workerCount() > 0) {
            Thread thread = new Thread(Solver::warmUp, "egaa-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }
}
