package dev.egaa.model;

import dev.egaa.dataset.Dataset;
import dev.egaa.dataset.DatasetCache;
import dev.egaa.dataset.Datasets;
import dev.egaa.format.Contents;
import dev.egaa.format.TableColumn;
import dev.egaa.format.Text;
import dev.egaa.linalg.Matrix;
import dev.egaa.web.ApiException;
import dev.egaa.web.Caller;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Gives a problem its matrix and target. {@link #check} refuses all that {@link #load} would, so an accepted job never
 * fails on its data. Both may read a whole data set, so call them outside transactions. Thread-safe.
 */
@Service
public final class Designs {
    /** A matrix with more than this share of entries is smaller and faster when dense. */
    private static final double DENSE_SHARE = 2.0 / 3;

    private static final int MOST_WARNINGS = 10;

    private final Datasets datasets;
    private final DatasetCache cache;
    private final StoredVectors vectors;

    /** All that the survey of a data set depends on. */
    private record Recipe(List<Integer> unused, Missing policy, BitSet withoutTarget) {}

    private record MatrixOf(Recipe recipe) {}

    private record Prepared(Plan plan, Dataset dataset, Recipe recipe, Survey survey) {}

    Designs(Datasets datasets, DatasetCache cache) {
        this.datasets = datasets;
        this.cache = cache;
        this.vectors = new StoredVectors(cache);
    }

    /** Refuses a faulty request, or says how large its matrix will be without building it. */
    public DesignShape check(Caller caller, DesignRequest request) {
        return request.matrix() instanceof MatrixSource.Inline inline
                ? planInline(caller, request, inline).shape()
                : prepare(caller, request).plan().shape();
    }

    /** Builds the matrix, or finds it in the cache. */
    public Design load(Caller caller, DesignRequest request) {
        if (request.matrix() instanceof MatrixSource.Inline inline) {
            Plan plan = planInline(caller, request, inline);
            Matrix matrix = inline.matrix().get();
            return new Design(plan, matrix, matrix::close);
        }
        Prepared prepared = prepare(caller, request);
        DatasetCache.Loan<Matrix> loan = cache.borrow(
                prepared.dataset().id(),
                new MatrixOf(prepared.recipe()),
                prepared.plan().shape().bytes(),
                () -> MatrixBuilder.build(
                        prepared.dataset(), prepared.plan(), prepared.survey().dropped()),
                Matrix::close);
        return new Design(prepared.plan(), loan.value(), loan::close);
    }

    /**
     * Reads a vector with one value for each variable.
     *
     * @param bounds whether it may hold infinities, and NaN for "no bound"
     */
    public double[] vector(Caller caller, String field, String datasetId, int length, boolean bounds) {
        Outcomes found = vectors.whole(datasets.require(caller, field + ".dataset", datasetId), field, length);
        if (!found.categories().isEmpty()) {
            throw ApiException.invalid(
                    field,
                    datasetId,
                    "must hold numbers, but holds " + found.categories().get(0).quoted(),
                    "Upload a file of numbers.");
        }
        double[] values = found.values();
        if (values.length != length) {
            throw ApiException.invalid(
                    field,
                    datasetId,
                    "has " + Text.count(values.length, "value") + ", but the problem has "
                            + Text.count(length, "variable"),
                    "Give one value for each variable.");
        }
        for (int j = 0; j < length; j++) {
            if (!MissingCells.isOrdinary(values[j]) && !bounds) {
                throw ApiException.invalid(
                        field,
                        datasetId,
                        "has " + (Double.isNaN(values[j]) ? "a missing cell" : values[j]) + " at position " + (j + 1),
                        "Give numbers within ±" + Matrix.MAX_MAGNITUDE + ".");
            }
        }
        return values.clone();
    }

    private Plan planInline(Caller caller, DesignRequest request, MatrixSource.Inline inline) {
        if (request.ignore() != null && !request.ignore().isEmpty()) {
            throw needsDataset("problem.ignore", "Leave those columns out of the matrix");
        }
        if (request.target() instanceof Column) {
            throw needsDataset(Outcomes.FIELD, "Send an array with one value for each row");
        }
        if (policy(request) != Missing.REFUSE) {
            throw needsDataset("problem.missing", "Remove it");
        }
        Set<String> ids = new TreeSet<>();
        Outcomes outcomes = request.task() == Task.MATRIX ? null : separateTarget(caller, request, inline.rows(), ids);
        if (outcomes != null) {
            checkTarget(outcomes, request);
        }
        DesignShape shape = new DesignShape(
                inline.rows(), inline.columns(), (long) inline.rows() * inline.columns(), false, false, ids);
        return plan(request, shape, Layout.plain(inline.columns()), outcomes, null, List.of());
    }

    private Prepared prepare(Caller caller, DesignRequest request) {
        String id = ((MatrixSource.Stored) request.matrix()).id();
        Dataset dataset = datasets.require(caller, "problem.matrix.dataset", id);
        Contents contents = dataset.contents();
        Target target = request.target();
        if (target instanceof Target.Stored stored && id.equals(stored.dataset()) && stored.column() != null) {
            target = stored.column();
        }
        Layout chosen = Selection.of(contents, request, target);
        Set<String> ids = new TreeSet<>(Set.of(id));
        Outcomes outcomes = null;
        if (request.task() != Task.MATRIX) {
            outcomes = chosen.target() == null
                    ? separateTarget(caller, request, contents.rows(), ids)
                    : vectors.column(dataset, chosen.target(), Outcomes.FIELD);
        }
        Recipe recipe = new Recipe(
                Arrays.stream(chosen.unused()).boxed().toList(),
                policy(request),
                outcomes == null ? new BitSet() : checkTarget(outcomes, request));
        Survey survey = cache.get(
                id,
                recipe,
                Survey.bytes(contents),
                () -> new Survey(dataset, chosen, recipe.policy(), recipe.withoutTarget()));
        Layout layout = chosen.withCategories(survey.categories());
        Plan plan = plan(
                request,
                shape(contents, layout, survey, ids),
                layout,
                outcomes == null ? null : outcomes.without(survey.dropped()),
                survey,
                warnings(contents, layout, survey.preparation()));
        return new Prepared(plan, dataset, recipe, survey);
    }

    private static DesignShape shape(Contents contents, Layout layout, Survey survey, Set<String> ids) {
        long cells = (long) survey.rows() * layout.variables();
        boolean counted = contents.census().sparse() || !layout.categories().isEmpty();
        boolean sparse =
                counted && survey.entries() <= DENSE_SHARE * cells && survey.entries() < Integer.MAX_VALUE - Long.BYTES;
        boolean symmetric = contents.census().symmetric()
                && layout.unused().length == 0
                && contents.census().missing() == 0;
        return new DesignShape(
                survey.rows(), layout.variables(), sparse ? survey.entries() : cells, sparse, symmetric, ids);
    }

    private static Plan plan(
            DesignRequest request,
            DesignShape shape,
            Layout layout,
            @Nullable Outcomes outcomes,
            @Nullable Survey survey,
            List<String> warnings) {
        List<Label> labels = List.of();
        double[] target = new double[0];
        if (outcomes != null && request.task() == Task.CLASSIFICATION) {
            labels = outcomes.twoLabels(request.positiveLabel());
            target = outcomes.signs(labels);
        } else if (outcomes != null) {
            target = outcomes.numbers();
        }
        Missing policy = policy(request);
        Encoding encoding =
                new Encoding(request.task(), layout, policy, survey == null ? null : survey.means(), labels);
        return new Plan(
                shape,
                encoding,
                target,
                survey == null || policy == Missing.REFUSE ? null : survey.preparation(),
                warnings);
    }

    /** Reads a target that is not a column of the matrix, and adds the id of any data set that holds it. */
    private Outcomes separateTarget(Caller caller, DesignRequest request, int rows, Set<String> ids) {
        Outcomes outcomes;
        if (request.target() instanceof Target.Numbers numbers) {
            outcomes = Outcomes.ofNumbers(numbers.values());
        } else if (request.target() instanceof Target.Labels labels) {
            outcomes = Outcomes.ofLabels(labels.values(), request.task());
        } else if (request.target() instanceof Target.Stored stored && stored.dataset() != null) {
            Dataset dataset = datasets.require(caller, Outcomes.FIELD + ".dataset", stored.dataset());
            ids.add(dataset.id());
            Contents contents = dataset.contents();
            String field = Outcomes.FIELD + ".column";
            outcomes = stored.column() == null
                    ? vectors.whole(dataset, Outcomes.FIELD, rows)
                    : vectors.column(
                            dataset, stored.column().indexIn(contents, new ColumnNames(contents), field), field);
        } else {
            throw ApiException.invalid(
                    Outcomes.FIELD,
                    null,
                    "is missing",
                    "Send an array with one value for each row, or {\"dataset\": id}.");
        }
        if (outcomes.values().length != rows) {
            throw ApiException.invalid(
                    Outcomes.FIELD,
                    null,
                    "has " + Text.count(outcomes.values().length, "value") + ", but the matrix has "
                            + Text.count(rows, "row"),
                    "Give one value for each row.");
        }
        return outcomes;
    }

    /** Returns the rows that have no target, if the request allows any. */
    private static BitSet checkTarget(Outcomes outcomes, DesignRequest request) {
        outcomes.checkRange(request.target() instanceof Target.Numbers);
        BitSet missing = outcomes.missing();
        int rows = outcomes.values().length;
        if (missing.cardinality() == rows) {
            throw ApiException.invalid(Outcomes.FIELD, null, "has no values", "Choose a column that has some.");
        }
        if (!missing.isEmpty() && policy(request) == Missing.REFUSE) {
            throw ApiException.invalid(
                    Outcomes.FIELD,
                    null,
                    "is missing in " + missing.cardinality() + " of " + Text.count(rows, "row") + ", first in row "
                            + (missing.nextSetBit(0) + 1),
                    request.matrix() instanceof MatrixSource.Inline
                            ? "Leave those rows out."
                            : "Set problem.missing to \"drop-rows\" or \"fill-mean\"; both leave those rows out.");
        }
        return missing;
    }

    private static List<String> warnings(Contents contents, Layout layout, Preparation preparation) {
        List<String> warnings = new ArrayList<>();
        if (preparation.rowsDropped() > 0) {
            warnings.add("Dropped " + preparation.rowsDropped() + " of " + Text.count(contents.rows(), "row")
                    + " for missing cells.");
        }
        if (preparation.cellsFilled() > 0) {
            warnings.add(
                    "Filled " + Text.count(preparation.cellsFilled(), "missing cell") + " with the column's mean.");
        }
        if (layout.rowLabels()) {
            warnings.add("The first column only labels the rows, and was left out.");
        }
        layout.categories().keySet().stream()
                .map(contents.table()::get)
                .map(TableColumn::note)
                .filter(Objects::nonNull)
                .limit(MOST_WARNINGS)
                .forEach(warnings::add);
        return warnings;
    }

    private static Missing policy(DesignRequest request) {
        return Objects.requireNonNullElse(request.missing(), Missing.REFUSE);
    }

    private static ApiException needsDataset(String field, String otherwise) {
        return ApiException.invalid(
                field,
                null,
                "applies to the columns of a data set, but the matrix is inline",
                otherwise + ", or upload the table to /v1/datasets and use {\"dataset\": id} as the matrix.");
    }
}
