package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.unsaddle.problem.internal.Rounding;
import org.unsaddle.problem.internal.difference.RadiusSearch.Estimate;
import org.unsaddle.problem.internal.difference.RadiusSearch.Sample;

/**
 * Central differences that the columns of a {@link Stencil}'s groups share. A column is kept only
 * where its own {@link RadiusSearch} would have been content with its first two radii.
 */
final class SharedColumns {
  private final Stencil stencil;
  private final double[] x;
  private final double[] radii;
  private final UnaryOperator<double[]> change;
  private final Map<Integer, Estimate> kept = new HashMap<>();

  /**
   * Takes each group's differences, at each unknown's first radius and the next finer one.
   *
   * @param change gives half the change of the gradient from x − v to x + v
   */
  SharedColumns(Stencil stencil, double[] x, double[] radii, UnaryOperator<double[]> change) {
    this.stencil = stencil;
    this.x = x;
    this.radii = radii;
    this.change = change;
    for (int[] group : stencil.groups()) {
      Sample[] coarse = samples(group, j -> radii[j]);
      Sample[] fine = samples(group, j -> radii[j] / RadiusSearch.RATIO);
      for (int k = 0; k < group.length; k++) {
        double gap = gap(group[k], coarse[k], fine[k]);
        if (gap <= RadiusSearch.AGREEMENT) {
          kept.put(group[k], new Estimate(coarse[k], fine[k], gap));
        }
      }
    }
  }

  /** The columns that have passed so far, by unknown; to be read only. */
  Map<Integer, Estimate> kept() {
    return kept;
  }

  /**
   * Drops the columns that {@link RadiusSearch#revise} might change. The values do not tell which
   * member of a group has a narrow well, so every one is tried where the shallowest would show.
   */
  void revise(double noise, IntToDoubleFunction least, IntToDoubleFunction most) {
    double[] targets = new double[x.length];
    for (int j : kept.keySet()) {
      double radius = Math.max(least.applyAsDouble(j), target(j, noise));
      targets[j] = Math.min(most.applyAsDouble(j), radius);
    }
    for (int[] group : stencil.groups()) {
      int[] left = Arrays.stream(group).filter(kept::containsKey).toArray();
      for (int rung = 1; rung <= RadiusSearch.MOST_RUNGS && left.length > 0; rung++) {
        double share = Math.pow(RadiusSearch.RUNG, -rung);
        Sample[] trials = samples(left, j -> Math.max(targets[j], share * estimate(j).radius()));
        for (int k = 0; k < left.length; k++) {
          if (!confirms(left[k], trials[k])) {
            kept.remove(left[k]);
          }
        }
        left =
            Arrays.stream(left)
                .filter(j -> kept.containsKey(j) && share * estimate(j).radius() > targets[j])
                .toArray();
      }
    }
  }

  /** A shorter step may differ only by rounding, for stiff couplings can dwarf a well's part. */
  private boolean confirms(int j, Sample trial) {
    Estimate first = estimate(j);
    double rounding = RadiusSearch.SLIGHT + RadiusSearch.STEADY * Math.ulp(x[j]) / trial.radius();
    double allowed = trial.radius() > first.radius() ? 0.01 : 2 * first.gap() + rounding;
    return gap(j, first.sample(), trial) <= allowed;
  }

  /**
   * Gives the kept columns their entries in the hubs' rows. Returns whether a fresh difference
   * along all unknowns then agrees with {@code columns} in every row, within their errors.
   */
  boolean complete(Estimate[] columns) {
    BitSet hubs = stencil.hubs();
    kept.forEach(
        (j, column) ->
            hubs.stream()
                .forEach(
                    i -> {
                      column.product()[i] = columns[i].product()[j];
                      column.finer().product()[i] = columns[i].finer().product()[j];
                    }));
    RandomGenerator random = new SplittableRandom(x.length);
    double[] v = new double[x.length];
    for (int j = 0; j < v.length; j++) {
      // A step that grew far beyond the first one has seen no curvature, and would drown the rest.
      double radius = Math.min(columns[j].radius(), radii[j]);
      v[j] =
          Rounding.exactStep(x[j], radius * random.nextDouble(0.5, 1))
              * (random.nextBoolean() ? 1 : -1);
    }
    double[] seen = change.apply(v);
    for (int i = 0; i < v.length; i++) {
      double allowed = 0;
      for (int j = 0; j < v.length; j++) {
        double entry = columns[j].product()[i];
        seen[i] -= entry * v[j];
        allowed +=
            (RadiusSearch.AGREEMENT * Math.abs(entry) + columns[j].error(i)) * Math.abs(v[j]);
      }
      if (v[i] != 0 && !(Math.abs(seen[i]) <= allowed)) {
        return false;
      }
    }
    return true;
  }

  /** A radius that is well above the noise if the first was not, and else far below it. */
  private double target(int j, double noise) {
    Estimate first = estimate(j);
    double energy = Math.abs(first.product()[j]) * first.radius() * first.radius() / 2;
    double level = energy < noise ? 1e4 * noise : noise > 0 ? noise / 8 : 1e-15 * energy;
    return first.radius() * Math.sqrt(level / energy);
  }

  private Estimate estimate(int j) {
    return Objects.requireNonNull(kept.get(j));
  }

  private Sample[] samples(int[] group, IntToDoubleFunction radius) {
    double[] v = new double[x.length];
    for (int j : group) {
      v[j] = Rounding.exactStep(x[j], radius.applyAsDouble(j));
    }
    double[] changed = change.apply(v);
    Sample[] samples = new Sample[group.length];
    for (int k = 0; k < group.length; k++) {
      int j = group[k];
      double[] product = new double[x.length];
      for (int offset : stencil.offsets()) {
        int i = j + offset;
        if (i >= 0 && i < x.length) {
          product[i] = changed[i] / v[j];
        }
      }
      samples[k] = new Sample(v[j], product, 0, 0);
    }
    return samples;
  }

  /** NaN if neither shows a curvature. */
  private static double gap(int j, Sample first, Sample second) {
    double a = first.product()[j];
    double b = second.product()[j];
    return Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b));
  }
}
