package dev.egaa.service.spec;

import dev.egaa.data.design.Axis;

/** A problem's own limits on its variables or on its constraints, infinite where there is none, and their labels. */
@SuppressWarnings("ArrayRecordComponent")
record Limits(Axis axis, double[] lower, double[] upper) {}
