package dev.egaa.storage;

import java.time.Instant;

/** A store whose old entries go when {@code egaa.retention} is set. Several nodes may call it at the same time. */
public interface Expiring {
    /** Deletes what has been finished, or unused, since before the cutoff. */
    void expire(Instant cutoff);
}
