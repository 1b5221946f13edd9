package org.unsaddle.solver.internal.auto;

import java.util.List;
import org.unsaddle.curvature.internal.RestartedLanczos;
import org.unsaddle.curvature.internal.RestartedLanczos.Outcome;
import org.unsaddle.curvature.internal.RestartedLanczos.Pair;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.solver.internal.run.Run;

/**
 * The first stretch for a factor U of a covariance: Lanczos from U's columns, whose passes take one
 * vector where a gradient takes them all. A start without a gradient, such as zero, is left to the
 * optimizer.
 *
 * <p>Lanczos can miss copies of a repeated variance. Looking for them would double its cost, so it
 * does that only when the certificate has sent the run back.
 */
final class ComponentOpening {
  /** A residual of this share of each variance leaves f right to 1e-15. */
  private static final double ACCURACY = 3e-8;

  /** Variances this close count as equal. */
  private static final double TIE = 1e-6;

  /** A copy that is missed costs only time, because the certificate has the last word. */
  private static final double MISS_RATE = 1e-3;

  private static final int MOST_RESTARTS = 200;

  private int turns;

  /** Moves x if that lowers f, and returns whether it is then ready for the certificate. */
  boolean descend(Run run, double[] x) {
    Structure.Factorisation problem = run.oracle().structure().factorisation();
    if (problem == null || run.proximal().isPresent() || ++turns > 2) {
      return false;
    }
    double[] gradient = new double[x.length];
    double before = run.oracle().evaluate(Batch.ALL, x, gradient);
    double[] reached =
        turns == 1 && Vectors.norm(gradient) <= run.eps() ? x : search(run, problem, x);
    double value = run.oracle().evaluate(Batch.ALL, reached, gradient);
    if (!(value < before && Vectors.isFinite(gradient))) {
      turns = 2;
      return false;
    }
    Vectors.copy(reached, x);
    double norm = run.accept(x, value, gradient);
    return run.options().eps().isEmpty() || norm <= run.eps();
  }

  private double[] search(Run run, Structure.Factorisation problem, double[] x) {
    int rank = problem.rank();
    RestartedLanczos lanczos =
        new RestartedLanczos(
            problem.covariance(),
            problem.vectorCost(),
            run.engine(),
            rank,
            variance -> ACCURACY * Math.max(variance, problem.l2()));
    double[] start = new double[x.length / rank];
    for (int at = 0; at < x.length; at++) {
      start[at / rank] += x[at];
    }
    lanczos.begin(Vectors.norm(start) > 0 ? start : randomUnit(run, start.length));
    for (int restarts = 0; restarts < MOST_RESTARTS; ) {
      Outcome outcome = lanczos.cycle();
      if (outcome == Outcome.NON_FINITE) {
        return x;
      } else if (outcome == Outcome.RESTARTED) {
        restarts++;
        run.advance(
            factor(lanczos.leading(), problem), value(lanczos.leading(), problem), Double.NaN);
      } else if (lanczos.locked() < rank) {
        lanczos.begin(randomUnit(run, start.length));
      } else if (turns == 1 || outcome == Outcome.CLEAR) {
        break;
      } else {
        double weakest = Math.max(lanczos.leading().get(rank - 1).value(), problem.l2());
        lanczos.begin(randomUnit(run, start.length), (1 + TIE) * weakest, MISS_RATE);
      }
    }
    return factor(lanczos.leading(), problem);
  }

  private static double[] randomUnit(Run run, int length) {
    double[] v = new double[length];
    Vectors.randomUnit(run.random(), v);
    return v;
  }

  /** The best U along these components, by rows. */
  private static double[] factor(List<Pair> pairs, Structure.Factorisation problem) {
    int rank = problem.rank();
    double[] u = new double[problem.covariance().dimension() * rank];
    for (int c = 0; c < rank; c++) {
      double length = Math.sqrt(Math.max(0, pairs.get(c).value() - problem.l2()));
      double[] component = pairs.get(c).vector();
      for (int i = 0; i < component.length; i++) {
        u[i * rank + c] = length * component[i];
      }
    }
    return u;
  }

  private static double value(List<Pair> pairs, Structure.Factorisation problem) {
    double value = 0;
    for (Pair pair : pairs) {
      value -= Math.pow(Math.max(0, pair.value() - problem.l2()), 2) / 4;
    }
    return value;
  }
}
