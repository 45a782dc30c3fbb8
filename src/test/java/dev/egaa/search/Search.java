package dev.egaa.search;

import dev.egaa.method.MethodSettings;
import dev.egaa.search.Judge.Outcome;
import dev.egaa.search.Judge.Verdict;
import dev.egaa.solver.Termination;
import dev.egaa.solver.targets.Answer;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Runs the search: {@code Search FIRST END [METHOD]} tries the seeds from FIRST up to but not including END. It prints
 * a line for each problem that did not end as it should or was slow to check, and a table by family. The exit status is 1 if a claim was
 * false, or if the default method converged on less than 95% of the problems that have a minimum. To try the
 * packaged jar:
 *
 * <pre>
 * java -cp target/egaa.jar -Dloader.path=target/test-classes -Dloader.main=dev.egaa.search.Search \
 *     org.springframework.boot.loader.launch.PropertiesLauncher 0 2000
 * </pre>
 */
public final class Search {
    static final double LEAST_SHARE = 0.95;

    private static final double SLOW_SECONDS = 5;

    /** The most columns of a problem that is tried in every form. */
    private static final int SMALL = 40;

    private Search() {}

    /** One problem's result. */
    record Trial(long seed, String family, String description, Verdict verdict, double seconds, double oracleSeconds) {
        boolean isRight() {
            return verdict.outcome() == Outcome.CONVERGED || verdict.outcome() == Outcome.UNBOUNDED;
        }

        boolean isFalse() {
            return verdict.outcome().isFalse;
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "%d %s | %s: %s | %s | %.2f s, oracle %.2f s",
                    seed,
                    verdict.outcome(),
                    family,
                    description,
                    verdict.detail(),
                    seconds,
                    oracleSeconds);
        }
    }

    public static void main(String[] args) {
        if (args.length < 2 || args.length > 3) {
            System.err.println("Usage: Search FIRST END [default|gradient-only|gd|nag|aa|eg-aa-paper]");
            System.exit(2);
        }
        MethodSettings method = Product.method(args.length > 2 ? args[2] : "default");
        List<Trial> trials = new ArrayList<>();
        for (long seed = Long.parseLong(args[0]); seed < Long.parseLong(args[1]); seed++) {
            for (Trial trial : trials(seed, method)) {
                trials.add(trial);
                if (!trial.isRight() || trial.oracleSeconds() > SLOW_SECONDS) {
                    System.out.println(trial);
                }
            }
        }
        summarise(trials);
        boolean tooFew = method.equals(MethodSettings.EgAa.DEFAULT) && convergedShare(trials) < LEAST_SHARE;
        System.exit(tooFew || trials.stream().anyMatch(Trial::isFalse) ? 1 : 0);
    }

    /** A seed's two problems, in every form that they take. A large one is only solved as it is. */
    static List<Trial> trials(long seed, MethodSettings method) {
        List<Trial> trials = new ArrayList<>();
        for (Instance instance : List.of(Generator.instance(seed), Generator.model(seed))) {
            boolean small = instance.columns() <= SMALL && instance.rows().size() <= 5 * SMALL;
            for (Form form : Form.values()) {
                if (form == Form.SINGLE || (small && form.takes(instance.kind()))) {
                    trials.addAll(trials(seed, instance, form, method));
                }
            }
        }
        return trials;
    }

    /** A seed's {@link Generator#instance}, as it is. */
    static Trial trial(long seed, MethodSettings method) {
        return trials(seed, Generator.instance(seed), Form.SINGLE, method).get(0);
    }

    static List<Trial> trials(long seed, Instance instance, Form form, MethodSettings method) {
        String family = form == Form.SINGLE
                ? instance.family()
                : instance.family().split(" ", 2)[0] + " " + form.name().toLowerCase(Locale.ROOT);
        double start = secondsSince(0);
        List<Form.Attempt> attempts;
        try {
            attempts = form.attempts(instance, seed, method);
        } catch (RuntimeException e) {
            String place = e.getStackTrace().length == 0 ? "" : " at " + e.getStackTrace()[0];
            Verdict broken = new Verdict(Outcome.BROKEN, false, e + place);
            return List.of(new Trial(seed, family, instance.description(), broken, secondsSince(start), 0));
        }
        double seconds = secondsSince(start) / attempts.size();
        return attempts.stream()
                .map(attempt -> judged(seed, family, attempt, seconds))
                .toList();
    }

    private static Trial judged(long seed, String family, Form.Attempt attempt, double seconds) {
        double start = secondsSince(0);
        Verdict verdict = attempt.verdict().get();
        Answer answer = attempt.answer();
        String ending = answer.termination() + " after " + answer.iterations() + ", " + verdict.detail()
                + (answer.termination() == Termination.STALLED ? " (" + answer.message() + ")" : "");
        return new Trial(
                seed,
                family,
                attempt.instance().description(),
                new Verdict(verdict.outcome(), verdict.hasMinimum(), ending),
                seconds,
                secondsSince(start));
    }

    /** This thread's processor time, which other work on the machine does not inflate. */
    private static double secondsSince(double start) {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9 - start;
    }

    /** The share of the problems with a minimum that rightly ended as converged. */
    static double convergedShare(List<Trial> trials) {
        return (double) count(trials, trial -> trial.verdict().outcome() == Outcome.CONVERGED)
                / count(trials, trial -> trial.verdict().hasMinimum());
    }

    private static long count(List<Trial> trials, Predicate<Trial> test) {
        return trials.stream().filter(test).count();
    }

    private static void summarise(List<Trial> trials) {
        System.out.println(
                "\nfamily                    problems  minimum converged  false undecided  solver s oracle s");
        trials.stream()
                .collect(Collectors.groupingBy(Trial::family, TreeMap::new, Collectors.toList()))
                .forEach(Search::printRow);
        printRow("all", trials);
        Map<Outcome, Long> outcomes = trials.stream()
                .collect(
                        Collectors.groupingBy(trial -> trial.verdict().outcome(), TreeMap::new, Collectors.counting()));
        System.out.println(outcomes);
    }

    private static void printRow(String family, List<Trial> trials) {
        System.out.printf(
                Locale.ROOT,
                "%-25s %8d %8d %8.1f%% %6d %9d %9.1f %8.1f%n",
                family,
                trials.size(),
                count(trials, trial -> trial.verdict().hasMinimum()),
                100 * convergedShare(trials),
                count(trials, Trial::isFalse),
                count(trials, trial -> trial.verdict().outcome() == Outcome.UNDECIDED),
                trials.stream().mapToDouble(Trial::seconds).sum(),
                trials.stream().mapToDouble(Trial::oracleSeconds).sum());
    }
}
