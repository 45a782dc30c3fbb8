package dev.egaa.data.design;

import dev.egaa.data.format.Contents;
import dev.egaa.data.format.Dataset;
import dev.egaa.data.format.Text;
import dev.egaa.data.format.json.FieldException;
import dev.egaa.data.format.json.Names;
import dev.egaa.linalg.DenseMatrix;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A data set with a row of costs or limits for each scenario. A missing cell is read as NaN. */
public final class ScenarioTable {
    private final Dataset dataset;
    private final String field;

    /** The first column that holds values. */
    private final int first;

    /** Where each row and each column goes; null if they stay in their places. */
    private int @Nullable [] rowPlaces;

    private int @Nullable [] columnPlaces;

    private record Arranged(List<Integer> rows, List<Integer> columns) {}

    public ScenarioTable(Dataset dataset, String field) {
        Contents contents = dataset.contents();
        this.dataset = dataset;
        this.field = field;
        this.first = Labelling.firstValues(contents);
        if (contents.labelled()) {
            throw refusal("is a LIBSVM file, whose labels have no meaning here", "Upload it in Matrix Market form.");
        }
        for (int j = first; j < contents.table().size(); j++) {
            if (!StoredVectors.isNumeric(contents.kind(j))) {
                throw refusal(
                        "must hold only numbers, but its column " + Text.quote(contents.name(j)) + " is of the kind "
                                + Names.of(contents.kind(j)),
                        "Remove that column. The scenarios' names go in the first column.");
            }
        }
    }

    public int rows() {
        return dataset.contents().rows();
    }

    public int columns() {
        return dataset.contents().columns() - first;
    }

    /** Matches its labels to axes of its own sizes, and returns the scenarios' names if it has any. */
    public @Nullable List<String> align(Axis scenarios, Axis entries) {
        List<String> header = Labelling.header(dataset.contents());
        columnPlaces = entries.places(field, header == null ? null : Labelling.ofNames(header));
        Labelling labels = Labelling.ofRows(dataset, false);
        rowPlaces = scenarios.places(field, labels);
        return labels == null || rowPlaces != null || labels.labels().size() != rows()
                ? null
                : labels.labels().names();
    }

    /** The values, in the order of the axes. */
    public TableStore.Loan borrow(TableStore tables) {
        var key = new Arranged(listed(rowPlaces), listed(columnPlaces));
        return tables.borrow(dataset, key, (long) Double.BYTES * rows() * columns(), this::build);
    }

    private static List<Integer> listed(int @Nullable [] places) {
        return places == null ? List.of() : IntStream.of(places).boxed().toList();
    }

    private DenseMatrix build() {
        DenseMatrix matrix = DenseMatrix.allocate(rows(), columns());
        double[] given = new double[columns()];
        double[] arranged = columnPlaces == null ? given : new double[columns()];
        try {
            dataset.scan((block, firstRow) -> {
                for (int r = 0; r < block.rows(); r++) {
                    block.copyRow(r, dataset.contents().firstColumn() + first, given);
                    for (int j = 0; columnPlaces != null && j < given.length; j++) {
                        arranged[columnPlaces[j]] = given[j];
                    }
                    matrix.setRows(rowPlaces == null ? firstRow + r : rowPlaces[firstRow + r], 1, arranged);
                }
            });
            return matrix;
        } catch (RuntimeException | Error e) {
            matrix.close();
            throw e;
        }
    }

    private FieldException refusal(String fault, String remedy) {
        return new FieldException(field, dataset.id(), fault, remedy);
    }
}
