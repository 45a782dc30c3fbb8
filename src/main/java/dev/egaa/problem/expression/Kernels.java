package dev.egaa.problem.expression;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.FastMath;

/** The operations that go entry by entry. The common ones each have a plain loop, which the compiler can vectorise. */
final class Kernels {
    private Kernels() {}

    /** Writes the first n entries. Unless {@code careful}, a product of the chain rule is a plain product. */
    static void apply(Op op, double[] a, double[] b, double[] out, int n, boolean careful) {
        switch (op) {
            case ADD -> add(a, b, out, n);
            case SUBTRACT -> subtract(a, b, out, n);
            case MULTIPLY -> multiply(a, b, out, n);
            case DIVIDE -> divide(a, b, out, n);
            case NEGATE -> negate(a, out, n);
            case SQRT -> sqrt(a, out, n);
            case EXP -> SpecialFunctions.exp(a, out, n);
            case LOG -> SpecialFunctions.log(a, out, n);
            case DECAY -> SpecialFunctions.decay(a, out, n);
            case SOFTPLUS -> softplus(a, b, out, n);
            case SIGMOID -> sigmoid(a, b, out, n);
            case SIGMOID_SLOPE -> sigmoidSlope(b, out, n);
            case SQUARE -> multiply(a, a, out, n);
            case SPREAD -> System.arraycopy(a, 0, out, 0, n);
            case CHAIN -> {
                multiply(a, b, out, n);
                for (int i = 0; careful && i < n; i++) {
                    if (a[i] == 0 || b[i] == 0) {
                        out[i] = 0;
                    }
                }
            }
            default -> {
                for (int i = 0; i < n; i++) {
                    out[i] = value(op, a[i], b[i]);
                }
            }
        }
    }

    /** Likewise for a sum or a product with a number. */
    static void apply(Op op, double a, double[] b, double[] out, int n, boolean careful) {
        if (op == Op.ADD) {
            for (int i = 0; i < n; i++) {
                out[i] = a + b[i];
            }
        } else if (op == Op.CHAIN && careful) {
            for (int i = 0; i < n; i++) {
                out[i] = a == 0 || b[i] == 0 ? 0 : a * b[i];
            }
        } else {
            for (int i = 0; i < n; i++) {
                out[i] = a * b[i];
            }
        }
    }

    static double value(Op op, double a, double b) {
        return switch (op) {
            case POWER -> Math.pow(a, b);
            case MINIMUM -> Math.min(a, b);
            case MAXIMUM -> Math.max(a, b);
            case LOG1P -> SpecialFunctions.log1p(a);
            case EXPM1 -> FastMath.expm1(a);
            case LOG10 -> Math.log10(a);
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ATAN -> FastMath.atan(a);
            case TANH -> FastMath.tanh(a);
            case ERF -> Math.abs(a) < 1e-8 ? 2 / Math.sqrt(Math.PI) * a : Erf.erf(a);
            case LGAMMA -> SpecialFunctions.logGamma(a);
            case DIGAMMA -> SpecialFunctions.digamma(a);
            case TRIGAMMA -> SpecialFunctions.trigamma(a);

            default -> throw new IllegalStateException(op + " does not go entry by entry");
        };
    }

    /** The sum of the first n entries, in four strands that the processor adds side by side. */
    static double sum(double[] a, int n) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i + 3 < n; i += 4) {
            s0 += a[i];
            s1 += a[i + 1];
            s2 += a[i + 2];
            s3 += a[i + 3];
        }
        for (; i < n; i++) {
            s0 += a[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    private static void add(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = a[i] + b[i];
        }
    }

    private static void subtract(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = a[i] - b[i];
        }
    }

    private static void multiply(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = a[i] * b[i];
        }
    }

    private static void divide(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = a[i] / b[i];
        }
    }

    private static void negate(double[] a, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = -a[i];
        }
    }

    private static void sqrt(double[] a, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Math.sqrt(a[i]);
        }
    }

    private static void softplus(double[] a, double[] b, double[] out, int n) {
        SpecialFunctions.log1pOfFractions(b, out, n);
        for (int i = 0; i < n; i++) {
            out[i] += Math.max(a[i], 0);
        }
    }

    /** The numerator is 1 for a positive a, and otherwise b. Unlike a choice by sign, these loops are vectorised. */
    private static void sigmoid(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Math.min(1, a[i] * 1e300);
        }
        for (int i = 0; i < n; i++) {
            out[i] = Math.max(b[i], out[i]) / (1 + b[i]);
        }
    }

    private static void sigmoidSlope(double[] a, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = a[i] / ((1 + a[i]) * (1 + a[i]));
        }
    }
}
