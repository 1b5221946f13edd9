package org.unsaddle.store.internal;

import java.util.List;

/**
 * What a later run goes on from.
 *
 * @param defaults the version of the defaults with which its first run read the data and set
 *     options
 * @param runs how many runs have worked on it
 * @param trace their progress, with running totals
 */
record Checkpoint(
    Identity identity,
    int defaults,
    int runs,
    double[] x,
    ReferenceValue reference,
    List<TraceRow> trace) {}
