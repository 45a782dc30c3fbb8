package dev.egaa.linalg;

import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;

/** Loads ND4J and OpenBLAS, once for the process. */
public final class Natives {
    static {
        // JavaCPP's own caps are multiples of the heap size, which says nothing about off-heap matrices.
        setIfAbsent("org.bytedeco.javacpp.maxbytes", "0");
        setIfAbsent("org.bytedeco.javacpp.maxphysicalbytes", "0");
        setIfAbsent("org.nd4j.log.initialization", "false");
        setIfAbsent("org.nd4j.avx.ignore", "true");
        Loader.load(openblas.class);
        Nd4j.setDefaultDataTypes(DataType.DOUBLE, DataType.DOUBLE);
        // Cores splits the work instead, because only it knows how many jobs are running.
        openblas.blas_set_num_threads(1);
    }

    private Natives() {}

    /** Returns when the libraries are ready. The first call on a machine unpacks them, which takes seconds. */
    public static void load() {
        // The class initialiser does the work.
    }

    private static void setIfAbsent(String property, String value) {
        if (System.getProperty(property) == null) {
            System.setProperty(property, value);
        }
    }
}
