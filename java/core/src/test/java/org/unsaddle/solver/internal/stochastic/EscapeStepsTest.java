package org.unsaddle.solver.internal.stochastic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.internal.Solvers;

/** The steps at a small gradient, against the pseudocode. In one variable a direction is ±1. */
class EscapeStepsTest {
  private static final int N = Transcript.TERMS;
  private static final double RHO = 20;
  private static final double EPS_H = 0.8;

  @ParameterizedTest
  @CsvSource({
    "gose,0.01",
    "gose,-0.01",
    "gose-stochastic,0.01",
    "gose-stochastic,-0.01",
    "gose-finite-sum,0.01",
    "gose-finite-sum,-0.01",
    "neon-sgd,0.01",
    "neon-sgd,-0.01"
  })
  void oneStepGoesDownhill(String solver, double start) {
    for (Parameters source : Parameters.values()) {
      Transcript run = nearSaddle(Transcript.fixing(solver, source), start);
      double step = Math.signum(start) * EPS_H / (2 * RHO);
      run.sampleAt(new double[] {start + step}, N);
      run.sampleAt(new double[] {start + 2 * step}, N);
      assertFalse(run.visited(new double[] {start - step}));
    }
  }

  @ParameterizedTest
  @CsvSource({"natasha2,1", "neon-natasha,1", "neon-scsg,0.5"})
  void theSignIsTossed(String solver, double share) {
    double step = share * EPS_H / RHO;
    int forward = 0;
    for (int seed = 0; seed < 20; seed++) {
      Parameters source = Parameters.values()[seed % 2];
      Transcript run =
          nearSaddle(Transcript.fixing(solver, source, "step", 1e-14).withSeed(seed), 0.01);
      run.sampleAt(new double[] {0.01}, N);
      double first = firstMove(run, 0.01);
      assertEquals(step, Math.abs(first), 1e-9);
      forward += first > 0 ? 1 : 0;
    }
    assertEquals(10, forward, 7);
  }

  @ParameterizedTest
  @EnumSource
  void spiderCutsItsCurvatureStepAndKeepsTracking(Parameters source) {
    Options options =
        Transcript.fixing(
            "spider-sfo-plus", source, "block-length", 4, "epoch-length", 9, "mini-batch", 2);
    Transcript run = nearSaddle(options, 0);
    double eta = (run.visited(new double[] {0.01}) ? 1 : -1) * EPS_H / RHO / 4;
    for (int k = 1; k < 4; k++) {
      run.differenceAt(new double[] {k * eta}, new double[] {(k - 1) * eta}, 2);
    }
    run.sampleAt(new double[] {4 * eta}, N);
  }

  @ParameterizedTest
  @EnumSource
  void perturbedGdKicksOnceAndDescends(Parameters source) {
    Options options =
        Transcript.fixing(
            "perturbed-gd",
            source,
            "step",
            0.02,
            "radius",
            0.1,
            "threshold",
            1,
            "wait",
            6,
            "drop",
            9);
    Transcript run = nearSaddle(options, 0);
    run.sampleAt(new double[1], N);
    double[] x = run.point(1);
    assertTrue(x[0] != 0 && Math.abs(x[0]) <= 0.1);
    for (int t = 0; t < 6; t++) {
      x = Transcript.plus(x, -0.02, run.gradientAt(x, N));
      run.sampleAt(x, N);
    }
    assertFalse(run.visited(Transcript.plus(x, -0.02, run.gradientAt(x, N))));
  }

  /** F = f + α(x − c)² is concave here, so its progress outruns what convexity allows. */
  @ParameterizedTest
  @EnumSource
  void goseExploitsAGuiltyPair(Parameters source) {
    double alpha = 0.5;
    double eta = 0.123;
    double c = 1e-5;
    Options options =
        Transcript.fixing(
            "gose", source, "L", 40, "alpha", alpha, "accuracy", 1e-9, "pair-step", eta);
    Transcript run = new Transcript(new double[] {c}, options, 0);
    UnaryOperator<Double> value =
        z -> run.value(new double[] {z}, Transcript.all()) + alpha * (z - c) * (z - c);
    UnaryOperator<Double> slope = z -> run.gradientAt(new double[] {z}, N)[0] + 2 * alpha * (z - c);
    double lipschitz = 40 + 2 * alpha;
    double root = Math.sqrt(lipschitz / alpha);
    double x = c;
    double y = c;
    double z;
    double promised;
    int t = 0;
    do {
      double next = x - slope.apply(x) / lipschitz;
      x = next + (root - 1) / (root + 1) * (next - y);
      y = next;
      z = y - slope.apply(y) / lipschitz;
      double psi = value.apply(c) - value.apply(z) + alpha / 2 * (z - c) * (z - c);
      promised = 2 * lipschitz * psi * Math.exp(- ++t / root);
    } while (Math.pow(slope.apply(y), 2) <= promised);
    // The first pair tried, (z, x_0), is guilty.
    assertTrue(
        value.apply(z) < value.apply(c) + slope.apply(c) * (z - c) + alpha / 2 * (z - c) * (z - c));
    run.sampleAt(new double[] {z + eta}, N);
    run.sampleAt(new double[] {z - eta}, N);
  }

  @ParameterizedTest
  @CsvSource({"natasha1.5,ADAPTIVE", "natasha1.5,PAPER", "natasha2,ADAPTIVE", "natasha2,PAPER"})
  void sgd3Prunes(String solver, Parameters source) {
    Options options =
        Transcript.fixing(
            solver,
            source,
            "batch",
            N,
            "pruning-sigma",
            5,
            "pruning-batch",
            1,
            "pruning-steps",
            800);
    options = solver.equals("natasha2") ? options.withParameter("radius", 99) : options;
    Transcript run = new Transcript(new double[] {2.5}, options.withEps(99), 0);
    Pruning g = new Pruning(run);
    double x = 2.5;
    double sigma = 5;
    double lipschitz = 3 * 20;
    g.add(2 * sigma, x);
    for (int round = 0; round < 2; round++) {
      for (int k = 0; k < (int) (sigma * 400 / (8 * lipschitz)); k++) {
        x = g.sgd(x, 1 / (2 * lipschitz), 4 * lipschitz / sigma);
      }
      for (int k = 1; 1 << k <= sigma * 400 / (16 * lipschitz); k++) {
        x = g.sgd(x, 1 / ((1 << k) * lipschitz), (4 << k) * lipschitz / sigma);
      }
      sigma *= 2;
      g.add(sigma, x);
    }
    run.sampleAt(new double[] {x}, N);
  }

  private static Transcript nearSaddle(Options options, double start) {
    boolean sampled = Solvers.named(options.solver()).parameters().contains("batch");
    Options whole =
        sampled ? options.withParameter("batch", N).withParameter("variance", 1) : options;
    return new Transcript(new double[] {start}, whole.withEps(1).withEpsH(EPS_H), 0);
  }

  /** The first evaluation that is not within a difference's radius of the start. */
  private static double firstMove(Transcript run, double start) {
    return IntStream.iterate(1, k -> k + 1)
        .mapToDouble(k -> run.point(k)[0] - start)
        .filter(move -> Math.abs(move) > 1e-3)
        .findFirst()
        .orElseThrow();
  }

  /** f plus terms (weight/2)(x − centre)². */
  private static final class Pruning {
    private final Transcript run;
    private double weights;
    private double centres;

    Pruning(Transcript run) {
      this.run = run;
    }

    void add(double weight, double centre) {
      weights += weight;
      centres += weight * centre;
    }

    double sgd(double start, double alpha, double steps) {
      double x = start;
      double sum = 0;
      for (int t = 0; t < steps; t++) {
        x -= alpha * (run.gradientAt(new double[] {x}, 1)[0] + weights * x - centres);
        sum += x;
      }
      return sum / steps;
    }
  }
}
