package org.unsaddle.solver.internal;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.Minimum;
import org.unsaddle.solver.Status;
import org.unsaddle.solver.internal.restart.Kick;
import org.unsaddle.solver.internal.restart.MinimaTable;
import org.unsaddle.solver.internal.run.Driver;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Halt;
import org.unsaddle.solver.internal.run.Run;

/**
 * Basin hopping: Wales and Doye, "Global optimization by basin-hopping and the lowest energy
 * structures of Lennard-Jones clusters containing up to 110 atoms". It kicks the current minimum,
 * descends, and moves to the new minimum by Metropolis's rule.
 *
 * <p>Departures: (1) the {@link Kick} adapts to how often the minimum is left, not to how often a
 * move is accepted; (2) the temperature follows the differences between the minima, so it needs no
 * units; (3) each new lowest minimum is certified at once, so a budget leaves a certified point.
 */
final class Restarts {
  /** The temperature, as a share of the recent differences between neighbouring minima. */
  private static final double WARMTH = 0.2;

  /** The weight of the newest difference in their mean. */
  private static final double RECENT = 0.1;

  /**
   * Values are equal within so many times what a descent leaves of them, or this share of a kick.
   */
  private static final double MARGIN = 100;

  private static final double KICK_SHARE = 1e-10;

  private final Run run;
  private final Supplier<Driver> drivers;
  private final Supplier<Conclusion> finish;
  private final double[] x;
  private final Kick kick;
  private final MinimaTable minima = new MinimaTable();
  private double leastEnergy = Double.POSITIVE_INFINITY;
  private double logDifference = Double.NaN;

  /** A descent's end. */
  private record End(double[] x, double value, double gradientNorm) {}

  /** Restarts in which {@code finish} moves x to a minimum, and judges it. */
  Restarts(Run run, Supplier<Driver> drivers, Supplier<Conclusion> finish, double[] x) {
    this.run = run;
    this.drivers = drivers;
    this.finish = finish;
    this.x = x;
    kick = new Kick(run);
  }

  /** The values met so far, lowest first. */
  List<Minimum> minima() {
    return minima.list();
  }

  /** Leaves the lowest minimum in x, and returns the verdict on it. */
  Conclusion search() {
    Conclusion verdict = finish.get();
    End lowest = endOf(verdict);
    End current = lowest;
    minima.add(lowest.value(), 0);
    int wanted = run.options().restarts();
    int done = 0;
    String stop = "";
    try {
      run.meter().enforce(true);
      kick.fit(lowest.x());
      for (; done < wanted && verdict.status() != Status.UNBOUNDED; done++) {
        End next = descend(kick.from(current.x()));
        if (next == null) {
          kick.adapt(true);
          continue;
        }
        double tolerance = tolerance(next, current);
        if (next.value() < lowest.value() - tolerance) {
          Vectors.copy(next.x(), x);
          verdict = finish.get();
          next = endOf(verdict);
          lowest = next;
          run.meter().enforce(true);
          kick.fit(lowest.x());
        }
        minima.add(next.value(), tolerance);
        double rise = next.value() - current.value();
        kick.adapt(Math.abs(rise) > tolerance);
        current = Math.abs(rise) <= tolerance || accepts(rise) ? next : current;
      }
    } catch (Halt halt) {
      if (halt.status() != Status.BUDGET || verdict.status() != Status.CERTIFIED) {
        throw halt;
      }
      stop = " " + Messages.sentence(Objects.toString(halt.getMessage()));
    }
    Vectors.copy(lowest.x(), x);
    String remark = verdict.remark() + " " + Messages.restarts(done, wanted, minima()) + stop;
    return verdict.as(verdict.status(), remark.strip());
  }

  private End endOf(Conclusion conclusion) {
    return new End(x.clone(), conclusion.verdict().value(), conclusion.verdict().gradientNorm());
  }

  /** Descends from a kicked point, with no check. Null if that is outside the domain. */
  private @Nullable End descend(double[] point) {
    double[] gradient = new double[point.length];
    double value = run.oracle().evaluate(Batch.ALL, point, gradient);
    if (!Double.isFinite(value + run.proximal().value(point) + Vectors.norm(gradient))) {
      return null;
    }
    run.journal().setExploring(true);
    try {
      run.renewTargets();
      run.accept(point, value, gradient);
      run.targets().begin(point, value, gradient, run.passes());
      if (drivers.get().descend(run, point) == Ending.NON_FINITE) {
        return null;
      }
      value = run.oracle().evaluate(Batch.ALL, point, gradient);
      double norm = run.accept(point, value, gradient);
      return Double.isNaN(norm) ? null : new End(point, value + run.proximal().value(point), norm);
    } finally {
      run.journal().setExploring(false);
    }
  }

  /** How far apart the values of two descents to one minimum may be. */
  private double tolerance(End one, End other) {
    leastEnergy = Math.min(leastEnergy, kick.energy());
    double slope = Math.max(one.gradientNorm(), other.gradientNorm());
    double left = kick.curvature() > 0 ? slope * slope / kick.curvature() : 0;
    return MARGIN * (run.resolution(one.value()) + left) + KICK_SHARE * leastEnergy;
  }

  private boolean accepts(double rise) {
    double log = Math.log(Math.abs(rise));
    logDifference =
        Double.isNaN(logDifference) ? log : logDifference + RECENT * (log - logDifference);
    return rise < WARMTH * Math.exp(logDifference) * run.random().nextExponential();
  }
}
