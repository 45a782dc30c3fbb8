package dev.egaa.format;

/** The kinds of file that can be read. */
public enum Format {
    /** Delimited or space-aligned text. */
    CSV("csv"),
    LIBSVM("libsvm"),
    MATRIX_MARKET("matrix-market"),
    NPY("npy"),
    NPZ("npz"),
    XLSX("xlsx");

    private final String label;

    Format(String label) {
        this.label = label;
    }

    /** The name that users see and type. */
    public String label() {
        return label;
    }
}
