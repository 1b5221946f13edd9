package org.unsaddle.solver.internal.metric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.internal.Solve;
import org.unsaddle.solver.internal.run.Run;

/** The change of variables on least squares, whose derivatives have a closed form. */
class VariablesTest {
  private static final int D = 3;
  private static final int N = 200;
  private static final double[] ORIGIN = {1, -2, 0.5};

  private final SplittableRandom random = new SplittableRandom(1);
  private final double[][] rows = new double[N][];

  VariablesTest() {
    for (int i = 0; i < N; i++) {
      double size = i % 20 == 0 ? 10 : 1;
      double shared = size * random.nextGaussian();
      rows[i] =
          new double[] {shared, 100 * shared + size * random.nextGaussian(), random.nextGaussian()};
    }
  }

  @Test
  void theFormedMetricMakesTheHessianAMultipleOfTheIdentity() {
    inMetric(
        (run, variables) -> {
          double expected = variables.metric().expectedCurvature();
          double[] product = new double[D];
          for (int j = 0; j < D; j++) {
            double[] unit = new double[D];
            unit[j] = 1;
            variables.hessianProduct(Batch.ALL, new double[D], unit, product);
            Vectors.scale(1 / expected, product);
            assertArrayEquals(unit, product, 1e-2);
          }
        });
  }

  @Test
  void anUpdateGivesItsStepTheTargetCurvatureAndKeepsTheChainRule() {
    inMetric(
        (run, variables) -> {
          double[] zero = new double[D];
          double[] s = {0.3, -0.1, 0.2};
          double[] y = new double[D];
          double target = 5 * variables.metric().expectedCurvature();
          variables.gradientDifference(Batch.ALL, s, zero, y);
          double[] reached = variables.toUser(s).clone();
          variables.centreAt(ORIGIN);
          variables.metric().update(s, y, target);

          // By the secant equation, a step of 1/target undoes that change of the gradient.
          double[] change = new double[D];
          run.oracle().gradientDifference(Batch.ALL, reached, ORIGIN, change);
          variables.metric().fromUser(change);
          Vectors.scale(1 / target, change);
          assertArrayEquals(reached, variables.toUser(change), 1e-9);

          double[] gradient = new double[D];
          variables.evaluate(Batch.ALL, zero, gradient);
          double ahead = variables.value(Batch.ALL, s);
          Vectors.scale(-1, s);
          double slope = (variables.value(Batch.ALL, s) - ahead) / 2;
          assertEquals(slope, Vectors.dot(gradient, s), 1e-9 * Math.abs(slope));
        });
  }

  @Test
  void samplingByCurvatureIsUnbiasedAndLessNoisy() {
    inMetric(
        (run, variables) -> {
          double[] uniform = valueErrors(variables);
          variables.drawBy(Arrays.stream(rows).mapToDouble(a -> Vectors.dot(a, a)).toArray());
          double[] weighted = valueErrors(variables);
          double spread = Vectors.norm(weighted);
          assertEquals(0, Arrays.stream(weighted).sum(), 4 * spread);
          assertTrue(spread > 0 && spread < Vectors.norm(uniform) / 2);
        });
  }

  private double[] valueErrors(Variables variables) {
    double[] zero = new double[D];
    double exact = variables.value(Batch.ALL, zero);
    Batch batch = new Batch(N);
    double[] errors = new double[4000];
    Arrays.setAll(errors, k -> variables.value(batch.draw(random, 10), zero) - exact);
    return errors;
  }

  private void inMetric(BiConsumer<Run, Variables> check) {
    Objective f =
        Objective.finiteSum(
            D,
            N,
            (x, batch, gradient) -> {
              double sum = 0;
              for (int i : batch) {
                double residual = Vectors.dot(rows[i], x);
                Vectors.axpy(residual / batch.length, rows[i], gradient);
                sum += residual * residual / 2;
              }
              return sum / batch.length;
            });
    Solve.inspect(
        f,
        ORIGIN,
        Options.defaults().withThreads(1),
        run -> {
          try (Variables variables = new Variables(run.oracle(), run.engine())) {
            variables.centreAt(ORIGIN);
            MetricSource source = new MetricSource(run.oracle(), run.engine(), random);
            variables.metric().restart(source.at(ORIGIN, 0, N), ORIGIN, random);
            check.accept(run, variables);
          }
          return run;
        });
  }
}
