package org.unsaddle.bench;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** Fits the NIST files that it is given from residuals alone, here and by Hipparchus, as JSON. */
public final class Nist {
  private static final int MOST_STEPS = 10_000;

  /** One fit: its point, the calls that it took to get there, and those in all. */
  private record Fit(double[] x, long callsToPoint, long calls) {}

  private record Start(
      String name, int start, Fit ours, boolean certified, double[] errors, Fit hipparchus) {}

  private final NistProblem problem;
  private long calls;
  private long callsToPoint;

  private Nist(NistProblem problem) {
    this.problem = problem;
  }

  /** Prints a list with an entry for each start of each file. */
  public static void main(String[] files) throws IOException {
    List<Start> starts = new ArrayList<>();
    for (String file : files) {
      NistProblem problem = NistProblem.read(Path.of(file));
      starts.add(new Nist(problem).fit(0));
      starts.add(new Nist(problem).fit(1));
    }
    System.out.println(new Gson().toJson(starts));
  }

  private Start fit(int index) {
    double[] start = problem.column(index);
    Objective f = Objective.leastSquares(start.length, problem.rows().size(), this::residuals);
    Options watched =
        Options.defaults()
            .withListener(p -> callsToPoint = p.isCertifying() ? callsToPoint : calls);
    Result result = Unsaddle.minimize(f, start, watched);
    Fit ours = new Fit(result.x(), callsToPoint, calls);
    double[] errors =
        Arrays.stream(Unsaddle.covariance(f, result.x()).standardErrors())
            .map(error -> Math.min(error, Double.MAX_VALUE))
            .toArray();
    return new Start(problem.name(), index, ours, result.isCertified(), errors, hipparchus(start));
  }

  private Fit hipparchus(double[] start) {
    calls = 0;
    LeastSquaresBuilder builder =
        new LeastSquaresBuilder()
            .start(start)
            .target(new double[problem.rows().size()])
            .model(this::residuals, this::forwardDifferences)
            .maxEvaluations(MOST_STEPS)
            .maxIterations(MOST_STEPS);
    try {
      double[] x = new LevenbergMarquardtOptimizer().optimize(builder.build()).getPoint().toArray();
      return new Fit(x, calls, calls);
    } catch (MathRuntimeException failure) {
      return new Fit(start, calls, calls);
    }
  }

  /** MINPACK's steps. The residuals at x were just computed, so that call is not counted again. */
  private double[][] forwardDifferences(double[] x) {
    double[] here = new double[problem.rows().size()];
    problem.residuals(x, here);
    double[][] jacobian = new double[here.length][x.length];
    for (int j = 0; j < x.length; j++) {
      double[] moved = x.clone();
      moved[j] += 1.5e-8 * (x[j] == 0 ? 1 : Math.abs(x[j]));
      double[] there = residuals(moved);
      for (int i = 0; i < here.length; i++) {
        jacobian[i][j] = (there[i] - here[i]) / (moved[j] - x[j]);
      }
    }
    return jacobian;
  }

  private double[] residuals(double[] x) {
    double[] out = new double[problem.rows().size()];
    residuals(x, out);
    return out;
  }

  private void residuals(double[] x, double[] out) {
    calls++;
    problem.residuals(x, out);
  }
}
