package dev.egaa.spec;

import java.util.List;

/** The methods, each with the settings that it takes. */
public enum MethodName {
    EG_AA("memory", "massGrowthLimit", "hessianDamping", "preconditioner", "safeguard"),
    EG_AA_PAPER(
            "step", "memory", "massGrowthLimit", "hessianDamping", "dampingScale", "positiveMass", "regularization"),
    AA("step", "memory", "type", "regularization"),
    NAG("step", "schedule", "restart"),
    GD("step");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> settings;

    MethodName(String... settings) {
        this.settings = List.of(settings);
    }

    public List<String> settings() {
        return settings;
    }
}
