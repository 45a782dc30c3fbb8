package dev.egaa.format;

/** A file that cannot be read. The message is for the file's owner: it names the place, the value and the remedy. */
public final class FormatException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Why the file is refused. */
    public enum Reason {
        INVALID,
        TOO_LARGE,
        UNSUPPORTED
    }

    private final Reason reason;

    private FormatException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    static FormatException invalid(String message) {
        return new FormatException(Reason.INVALID, message);
    }

    static FormatException tooLarge(String message) {
        return new FormatException(Reason.TOO_LARGE, message);
    }

    static FormatException unsupported(String message) {
        return new FormatException(Reason.UNSUPPORTED, message);
    }

    /** A failure of a decompressor or an archive reader. A refusal that passed through one is kept. */
    static FormatException damaged(String kind, Exception cause) {
        if (cause instanceof FormatException refusal) {
            return refusal;
        }
        String detail = cause.getMessage() == null ? "" : " (" + Text.shorten(cause.getMessage(), 120) + ")";
        FormatException damaged =
                invalid("The " + kind + " file is damaged or cut short" + detail + ". Save it and upload it again.");
        damaged.initCause(cause);
        return damaged;
    }

    public Reason reason() {
        return reason;
    }
}
