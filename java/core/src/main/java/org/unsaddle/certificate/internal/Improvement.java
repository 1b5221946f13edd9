package org.unsaddle.certificate.internal;

/** A better point than the one judged, and how much lower the objective is there. */
public record Improvement(double[] x, double gain) {}
