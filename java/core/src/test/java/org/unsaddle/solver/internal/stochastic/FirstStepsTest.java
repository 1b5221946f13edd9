package org.unsaddle.solver.internal.stochastic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.internal.SolverSpec;
import org.unsaddle.solver.internal.Solvers;

/** With its numbers fixed, each driver walks as its pseudocode does, from either source. */
class FirstStepsTest {
  private static final double[] START = {1.5, -1, 0.5};
  private static final int N = Transcript.TERMS;
  private static final int B = 7;
  private static final double ETA = 0.02;
  private static final double L1 = 3;

  static Stream<Arguments> scsgEpochs() {
    return bothSources("scsg", "gose-stochastic", "gose-finite-sum", "neon-scsg");
  }

  static Stream<Arguments> natashaEpochs() {
    return bothSources("natasha1", "natasha1-full", "natasha1.5", "natasha2", "neon-natasha");
  }

  static Stream<Arguments> spiderSteps() {
    return Stream.of(N, B)
        .flatMap(
            size ->
                bothSources("spider-sfo", "option-two", "spider-sfo-plus", "spider-boost")
                    .map(pair -> Arguments.of(pair.get()[0], pair.get()[1], size)));
  }

  static Stream<Arguments> gradientSteps() {
    return bothSources("gd", "perturbed-gd", "neon-sgd", "sgd");
  }

  @ParameterizedTest
  @MethodSource
  void gradientSteps(String solver, Parameters source) {
    Options options = Transcript.fixing(solver, source, "step", ETA);
    int size = N;
    if (solver.endsWith("sgd")) {
      size = solver.equals("sgd") ? 2 : B;
      options = options.withParameter("batch", B);
      options = solver.equals("sgd") ? options.withParameter("mini-batch", 2) : options;
    }
    double l1 = l1Of(solver);
    Transcript run = new Transcript(START, options, l1);
    double[] x = START;
    for (int t = 0; t < 8; t++) {
      x = step(x, run.gradientAt(x, size), l1);
    }
    assertTrue(run.visited(x));
  }

  @ParameterizedTest
  @EnumSource
  void svrgEpochs(Parameters source) {
    Options options =
        Transcript.fixing("svrg", source, "step", ETA, "mini-batch", 2, "epoch-length", 4);
    Transcript run = new Transcript(START, options, L1);
    double[] x = START;
    for (int epoch = 0; epoch < 3; epoch++) {
      double[] anchor = x;
      for (int t = 0; t < 4; t++) {
        x = step(x, plus(run.differenceAt(x, anchor, 2), 1, run.gradientAt(anchor, N)), L1);
      }
      run.sampleAt(x, N);
    }
  }

  @ParameterizedTest
  @MethodSource
  void scsgEpochs(String solver, Parameters source) {
    int size = solver.equals("gose-finite-sum") ? N : B;
    Options options = Transcript.fixing(solver, source, "step", ETA / 10, "mini-batch", 2);
    options = size == N ? options : options.withParameter("batch", B);
    Transcript run = new Transcript(START, options, 0);
    double[] y = START;
    int steps = 0;
    int epochs = 0;
    for (; steps < 200; epochs++) {
      double[] anchor = y;
      double[] g =
          run.gradient(y, epochs == 0 && size == N ? Transcript.all() : run.sampleAt(y, size));
      for (; run.nextSizeAt(y) == 2; steps++) {
        y = plus(y, -ETA / 10, plus(run.differenceAt(y, anchor, 2), 1, g));
      }
      // An epoch of no steps is invisible here, so only those that moved are counted.
      epochs -= y == anchor && epochs > 0 ? 1 : 0;
    }
    double mean = 1 + size / 2.0;
    assertEquals(
        mean, (double) steps / epochs, 0.4 * mean, "the mean of a geometric length above 0");
  }

  @ParameterizedTest
  @MethodSource
  void natashaEpochs(String solver, Parameters source) {
    double sigma = 3;
    Options options =
        Transcript.fixing(
            solver,
            source,
            "step",
            ETA,
            "sigma",
            sigma,
            "mini-batch",
            1,
            "epoch-length",
            4,
            "sub-epochs",
            2);
    int size = solver.equals("natasha1") || solver.equals("natasha1-full") ? N : B;
    options = size == N ? options : options.withParameter("batch", B);
    double radius = Problems.escapes(solver) ? 0.05 : Double.POSITIVE_INFINITY;
    options = Problems.escapes(solver) ? options.withParameter("radius", radius) : options;
    double l1 = l1Of(solver);
    Transcript run = new Transcript(START, options, l1);
    double[] xHat = START;
    for (int epoch = 0; epoch < 2; epoch++) {
      double[] anchor = xHat;
      double[] mu = run.gradientAt(anchor, size);
      for (int s = 0; s < 2; s++) {
        double[] x = xHat;
        double[] z = xHat;
        double[] mean = plus(new double[3], 0.25, x);
        for (int t = 1; t < 4; t++) {
          double[] g =
              plus(plus(run.differenceAt(x, anchor, 1), 1, mu), 2 * sigma, plus(x, -1, xHat));
          double excess = 1 - radius / Vectors.distance(x, anchor);
          g = excess > 0 ? plus(g, 2 * 20 * excess, plus(x, -1, anchor)) : g;
          z = step(z, g, l1);
          x = solver.equals("natasha1-full") ? plus(xHat, 0.5, plus(z, -1, xHat)) : z;
          mean = plus(mean, 0.25, x);
        }
        xHat = mean;
      }
    }
    run.sampleAt(xHat, size);
  }

  @ParameterizedTest
  @EnumSource
  void repeatSvrgRunsKatyushaX(Parameters source) {
    double sigma = 0.5;
    Options options =
        Transcript.fixing(
            "repeat-svrg",
            source,
            "step",
            ETA,
            "sigma",
            sigma,
            "mini-batch",
            1,
            "epoch-length",
            3,
            "inner-epochs",
            3);
    Transcript run = new Transcript(START, options, L1);
    double tau = Math.sqrt(3 * ETA * sigma) / 2;
    double[] y = START;
    for (int outer = 0; outer < 2; outer++) {
      double[] centre = y;
      double[] x = y;
      double[] old = y;
      for (int k = 0; k < 3; k++) {
        double[] sum = plus(plus(plus(y, 0.5, y), 0.5, x), tau - 1, old);
        x = plus(new double[3], 1 / (1 + tau), sum);
        old = y;
        y = x;
        for (int t = 0; t < 3; t++) {
          double[] g = plus(run.differenceAt(y, x, 1), 1, run.gradientAt(x, N));
          y = step(y, plus(g, 2 * sigma, plus(y, -1, centre)), L1);
        }
      }
    }
    run.sampleAt(y, N);
  }

  @ParameterizedTest
  @MethodSource
  void spiderSteps(String variant, Parameters source, int size) {
    String solver = variant.equals("option-two") ? "spider-sfo" : variant;
    double eps = 1.5;
    Options options =
        Transcript.fixing(solver, source, "step", ETA, "mini-batch", 2, "epoch-length", 3);
    options = size == N ? options : options.withParameter("batch", B);
    options = variant.equals("option-two") ? options.withParameter("option", 2) : options;
    options = solver.equals("spider-boost") ? options : options.withParameter("accuracy", eps);
    double l1 = l1Of(solver);
    Transcript run = new Transcript(START, options, l1);
    double[] x = START;
    double[] previous = START;
    double[] v = START;
    for (int k = 0; k < 24; k++) {
      v = k % 3 == 0 ? run.gradientAt(x, size) : plus(v, 1, run.differenceAt(x, previous, 2));
      previous = x;
      x =
          switch (variant) {
            case "spider-boost" -> step(x, v, l1);
            case "option-two" -> plus(x, -Math.min(ETA * eps / Vectors.norm(v), ETA / 2), v);
            default -> plus(x, -ETA * eps / Vectors.norm(v), v);
          };
    }
    run.sampleAt(x, size);
  }

  @ParameterizedTest
  @EnumSource
  void spiderSzoFollowsGaussianDifferences(Parameters source) {
    double mu = 0.01;
    Options options =
        Transcript.fixing(
            "spider-szo",
            source,
            "step",
            ETA,
            "accuracy",
            1,
            "mini-batch",
            2,
            "epoch-length",
            3,
            "terms-per-direction",
            1,
            "smoothing",
            mu);
    Transcript run = new Transcript(START, options, 0);
    double[] x = START;
    double[] previous = START;
    double[] v = START;
    for (int k = 0; k < 6; k++) {
      v = k % 3 == 0 ? run.gradientAt(x, N) : v;
      for (int pair = 0; k % 3 != 0 && pair < 2; pair++) {
        int[] i = run.sampleAt(x, 1);
        double[] u = plus(new double[3], 1 / mu, plus(run.point(-1), -1, x));
        double now = run.value(plus(x, mu, u), i) - run.value(x, i);
        double before = run.value(plus(previous, mu, u), i) - run.value(previous, i);
        assertArrayEquals(i, run.sampleAt(previous, 1));
        v = plus(v, (now - before) / mu / 2, u);
      }
      previous = x;
      x = plus(x, -Math.min(ETA / Vectors.norm(v), ETA / 2), v);
    }
    run.sampleAt(x, N);
  }

  @ParameterizedTest
  @EnumSource
  void adamSteps(Parameters source) {
    Options options =
        Transcript.fixing(
            "adam",
            source,
            "step",
            ETA,
            "batch",
            B,
            "mini-batch",
            2,
            "epoch-length",
            4,
            "epsilon",
            0.1);
    Transcript run = new Transcript(START, options, 0);
    double[] x = START.clone();
    double[] m = new double[3];
    double[] v = new double[3];
    for (int t = 1; t <= 10; t++) {
      double[] g = run.gradientAt(x, 2);
      for (int j = 0; j < 3; j++) {
        m[j] = 0.9 * m[j] + 0.1 * g[j];
        v[j] = 0.999 * v[j] + 0.001 * g[j] * g[j];
        double mHat = m[j] / (1 - Math.pow(0.9, t));
        x[j] -= ETA * mHat / (Math.sqrt(v[j] / (1 - Math.pow(0.999, t))) + 0.1);
      }
    }
    run.sampleAt(x, 2);
  }

  @ParameterizedTest
  @EnumSource
  void noisySgdAddsNoiseFromASphere(Parameters source) {
    Options options =
        Transcript.fixing(
            "noisy-sgd",
            source,
            "step",
            ETA,
            "batch",
            B,
            "mini-batch",
            2,
            "epoch-length",
            9,
            "noise",
            0.7);
    Transcript run = new Transcript(START, options, 0);
    double[] x = START;
    for (int t = 0; t < 8; t++) {
      double[] plain = step(x, run.gradientAt(x, 2), 0);
      x = run.point(1);
      assertEquals(ETA * 0.7, Vectors.distance(x, plain), 1e-12);
    }
  }

  @ParameterizedTest
  @EnumSource
  void goseAcceleratesOnTheRegularisedFunction(Parameters source) {
    double alpha = 4;
    Options options = Transcript.fixing("gose", source, "alpha", alpha, "accuracy", 0.5);
    Transcript run = new Transcript(START, options, 0);
    double lipschitz = 20 + 2 * alpha;
    double omega = (Math.sqrt(lipschitz / alpha) - 1) / (Math.sqrt(lipschitz / alpha) + 1);
    double[] y = START;
    for (int outer = 0; outer < 3; outer++) {
      double[] c = y;
      UnaryOperator<double[]> gradient = z -> plus(run.gradientAt(z, N), 2 * alpha, plus(z, -1, c));
      double[] x = c;
      do {
        double[] next = plus(x, -1 / lipschitz, gradient.apply(x));
        run.sampleAt(next, N);
        x = plus(next, omega, plus(next, -1, y));
        y = next;
      } while (Vectors.norm(gradient.apply(y)) > 0.05);
    }
  }

  private static Stream<Arguments> bothSources(String... solvers) {
    return Stream.of(solvers)
        .flatMap(name -> Stream.of(Parameters.values()).map(source -> Arguments.of(name, source)));
  }

  private static double l1Of(String solver) {
    return Solvers.named(solver).has(SolverSpec.Feature.PROXIMAL) ? L1 : 0;
  }

  /** A gradient step, then soft thresholding. */
  private static double[] step(double[] x, double[] gradient, double l1) {
    return Arrays.stream(plus(x, -ETA, gradient))
        .map(entry -> Math.signum(entry) * Math.max(0, Math.abs(entry) - ETA * l1))
        .toArray();
  }

  private static double[] plus(double[] x, double factor, double[] y) {
    return Transcript.plus(x, factor, y);
  }
}
