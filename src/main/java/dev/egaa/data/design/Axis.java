package dev.egaa.data.design;

import dev.egaa.data.format.Dataset;
import dev.egaa.data.format.Text;
import dev.egaa.data.format.json.FieldException;
import dev.egaa.data.format.json.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows, the variables or the constraints of one request. Everything that has a value for each of them is put in their
 * order here, by one rule:
 *
 * <ol>
 *   <li>the same labels, in any order, are matched;
 *   <li>otherwise position counts, if either side has no labels or its labels only count;
 *   <li>anything else is refused.
 * </ol>
 *
 * Labels that went by position label the axis from then on, so two vectors are matched beside a matrix that has none. Not
 * thread-safe.
 */
public final class Axis {
    private final int length;
    private final String each;
    private final Consumer<String> warnings;

    /** Each is in the order of the axis. */
    private final List<Labelling> known = new ArrayList<>();

    /** Takes what has one value, such as a "variable". */
    public Axis(int length, String each, Consumer<String> warnings) {
        this.length = length;
        this.each = each;
        this.warnings = warnings;
    }

    /** The rows of a data set. {@code spare} says whether the request makes no use of its first column. */
    static Axis ofRows(Dataset dataset, boolean spare, Consumer<String> warnings) {
        return new Axis(dataset.contents().rows(), "row", warnings)
                .labelled(Labelling.ofRows(dataset, spare))
                .labelled(Labelling.ofDefaultIndex(dataset.contents()));
    }

    /** Adds labels that are in the order of the axis, if there are any, and returns this. */
    public Axis labelled(@Nullable Labelling labelling) {
        if (labelling != null) {
            known.add(labelling);
        }
        return this;
    }

    public int length() {
        return length;
    }

    public String each() {
        return each;
    }

    /** Returns the values in the order of the axis, in the same array if they were so already. */
    double[] arrange(String field, double[] values, @Nullable Labelling given) {
        int[] places = places(field, given);
        if (places == null) {
            return values;
        }
        double[] arranged = new double[length];
        for (int k = 0; k < length; k++) {
            arranged[places[k]] = values[k];
        }
        return arranged;
    }

    /** The place on the axis of each of as many labelled values, or null if each is in its place. Or refuses the field. */
    int @Nullable [] places(String field, @Nullable Labelling given) {
        if (given == null) {
            return null;
        }
        FieldException refusal = null;
        for (Labelling own : known.stream().filter(given::isComparable).toList()) {
            AxisLabels labels = own.labels();
            AxisLabels wanted = given.labels();
            if (labels.size() != wanted.size() || labels.size() == 0) {
                warnings.accept(
                        field + " was paired by position, because one of the data sets was stored without its row"
                                + " labels. Upload the files again to have the labels matched.");
                continue;
            }
            if (labels.isSameSequence(wanted)) {
                return null;
            }
            int[] places = labels.findDistinct(wanted);
            if (Arrays.stream(places).noneMatch(place -> place == AxisLabels.NONE)) {
                if (labels.onlyCount() || wanted.onlyCount()) {
                    warnings.accept(field + " has the " + each + "s' numbers in another order, and was matched by them."
                            + " To pair by position, send it without them.");
                }
                return places;
            }
            if (refusal == null && own.mustEqual(given)) {
                refusal = mismatch(field, labels, wanted, places);
            }
        }
        if (refusal != null) {
            throw refusal;
        }
        known.add(given);
        return null;
    }

    /**
     * The labels of a table that has values for these rows: those in its first column, unless that is a column of values or
     * is unrelated to the labels here, and otherwise its default index.
     */
    @Nullable
    Labelling labelsOf(Dataset table, boolean startsWithValues) {
        Labelling column = startsWithValues ? null : Labelling.ofRows(table, true);
        Labelling index = Labelling.ofDefaultIndex(table.contents());
        boolean related = column != null
                && (index == null
                        || known.stream()
                                .anyMatch(own ->
                                        own.isComparable(column) && own.labels().overlaps(column.labels())));
        return related ? column : index;
    }

    private FieldException mismatch(String field, AxisLabels labels, AxisLabels wanted, int[] places) {
        int stranger = IntStream.range(0, places.length)
                .filter(k -> places[k] == AxisLabels.NONE)
                .findFirst()
                .orElseThrow();
        String text = wanted.text(stranger);
        String label = text == null ? "a label at position " + (stranger + 1) : "the label " + Text.quote(text);
        String otherwise = " A file without labels is read by position.";
        if (wanted.repeats(stranger)) {
            return new FieldException(
                    field,
                    text,
                    "repeats " + label + ", and its labels are not those of the " + each + "s in the same order",
                    "Give each " + each + " a label of its own." + otherwise);
        }
        return new FieldException(
                field,
                text,
                "has " + label + ", which names no " + each + " of its own",
                (text == null || labels.choices().isEmpty()
                                ? "Give both sides the same labels."
                                : Names.suggest(text, labels.choices()))
                        + otherwise);
    }

    /**
     * Turns an object of numbers by name into one for each place, with {@code rest} for those that it leaves out.
     *
     * @param ifUnnamed the remedy if the axis has no labels
     */
    public double[] spread(String field, Map<String, Double> given, double rest, String ifUnnamed) {
        List<String> names = List.copyOf(given.keySet());
        AxisLabels labels =
                known.isEmpty() ? AxisLabels.of(List.of()) : known.get(0).labels();
        int[] places = labels.find(AxisLabels.of(names));
        double[] values = new double[length];
        Arrays.fill(values, rest);
        BitSet taken = new BitSet();
        for (int k = 0; k < places.length; k++) {
            String name = names.get(k);
            String place = field + "." + FieldException.shorten(name);
            if (places[k] == AxisLabels.NONE) {
                throw new FieldException(
                        place,
                        name,
                        "names no " + each,
                        labels.choices().isEmpty() ? ifUnnamed : Names.suggest(name, labels.choices()));
            }
            if (taken.get(places[k])) {
                throw new FieldException(
                        place, name, "names the same " + each + " as an earlier name", "Remove one of the two.");
            }
            taken.set(places[k]);
            values[places[k]] = Objects.requireNonNull(given.get(name));
        }
        return values;
    }
}
