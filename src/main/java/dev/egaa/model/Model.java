package dev.egaa.model;

import dev.egaa.format.CsvOutput;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** A job's answer, with the encoding that gives it meaning. */
public record Model(Encoding encoding, double[] x, @Nullable Double intercept) {
    /** Writes CSV with a line for the intercept, if there is one, and for each variable. */
    public void writeCoefficients(Writer out) throws IOException {
        CsvOutput csv = new CsvOutput(out);
        csv.row("variable", "coefficient");
        if (intercept != null) {
            csv.row("(intercept)", intercept);
        }
        Layout layout = encoding.layout();
        boolean nameless = encoding.task() == Task.MATRIX && !layout.header();
        int variable = 0;
        for (int column : layout.used().toArray()) {
            for (String name : layout.variableNames(column)) {
                csv.row(nameless ? "x" + (variable + 1) : name, x[variable]);
                variable++;
            }
        }
    }
}
