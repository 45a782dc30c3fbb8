package dev.egaa.service.spec;

import dev.egaa.data.design.Design;
import dev.egaa.data.design.TableStore;
import dev.egaa.linalg.Matrix;
import java.util.ArrayDeque;
import java.util.Deque;

/** What a loaded problem holds outside the heap. It is freed in the reverse order of its making. */
final class Resources {
    private final Deque<Runnable> releases = new ArrayDeque<>();

    Matrix add(Matrix matrix) {
        releases.push(matrix::close);
        return matrix;
    }

    Design add(Design design) {
        releases.push(design::close);
        return design;
    }

    Matrix add(TableStore.Loan loan) {
        releases.push(loan.release());
        return loan.matrix();
    }

    void close() {
        while (!releases.isEmpty()) {
            releases.pop().run();
        }
    }
}
