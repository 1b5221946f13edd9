package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.formula.Expr;
import org.unsaddle.formula.Formula;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Standard errors against the closed forms of textbook estimates. */
class CovarianceTest {
  private static final double[] T = {1, 2, 3, 4, 5};
  private static final double[] Y = {2, 4, 5, 4, 5};

  /** The line through those points is 2.2 + 0.6t, with s² = 0.8 and Σ(t − 3)² = 10. */
  private static final double[][] OF_LINE = {{0.08, -0.24}, {-0.24, 0.88}};

  private static final Objective LINE =
      Objective.leastSquares(2, 5, (x, r) -> Arrays.setAll(r, i -> x[0] * T[i] + x[1] - Y[i]));

  @Test
  void aLineHasTheTextbookCovarianceAsResidualsAndAsAModel() {
    Model model = Models.regress(Dataset.of(Rows.of(T, 5, 1), Labels.of(Y))).withScale(7);
    for (Objective f : List.of(LINE, model)) {
      for (Backend backend : List.of(Backend.AUTO, Backend.JAVA)) {
        Options options = Options.defaults().withBackend(backend);
        double[][] matrix = Unsaddle.covariance(f, new double[] {0.6, 2.2}, options).matrix();
        assertArrayEquals(OF_LINE[0], matrix[0], 1e-10);
        assertArrayEquals(OF_LINE[1], matrix[1], 1e-10);
      }
    }
  }

  @Test
  void aNormalLikelihoodHasTheFisherInformationInEveryForm() {
    // The unknowns are the mean and the standard deviation.
    Objective.BatchValueAndGradient terms =
        (x, batch, gradient) -> {
          double sum = 0;
          for (int i : batch) {
            double z = (Y[i] - x[0]) / x[1];
            sum += z * z / 2 + Math.log(x[1]);
            gradient[0] -= z / x[1] / batch.length;
            gradient[1] += (1 - z * z) / x[1] / batch.length;
          }
          return sum / batch.length;
        };
    int[] all = {0, 1, 2, 3, 4};
    Expr mean = Expr.unknown(1, 1);
    Expr spread = Expr.unknown(1, 1);
    Expr each = Expr.data(Rows.of(Y, 5, 1)).sub(mean).div(spread).square().div(2).add(spread.log());
    double sigma = Math.sqrt(1.2);
    for (Objective f :
        List.of(
            Objective.finiteSum(2, 5, terms),
            Objective.ofValues(2, x -> 5 * terms.evaluate(x, all, new double[2])),
            Formula.of(each.sum(), mean, spread))) {
      assertArrayEquals(
          new double[] {sigma / Math.sqrt(5), sigma / Math.sqrt(10)},
          Unsaddle.standardErrors(f, new double[] {4, sigma}),
          1e-6);
    }
  }

  @Test
  void logisticRegressionOnATableHasWoolfsError() {
    double[] exposed = {0, 0, 0, 0, 0, 1, 1, 1, 1, 1};
    double[] ill = {0, 0, 0, 1, 1, 0, 1, 1, 1, 1};
    Model model = Models.classify(Dataset.of(Rows.of(exposed, 10, 1), Labels.of(ill))).withL2(0);
    double[] x = Unsaddle.minimize(model, new double[2]).x();
    assertEquals(
        Math.sqrt(1 / 3.0 + 1 / 2.0 + 1 + 1 / 4.0), Unsaddle.standardErrors(model, x)[0], 1e-5);
    assertThrows(
        IllegalArgumentException.class, () -> Unsaddle.covariance(model.withLoss(Loss.SIGMOID), x));
  }

  @Test
  void namesASingularDirectionAndKeepsTheOtherErrors() {
    // Only the product of the first and the last unknown matters.
    Objective f =
        Objective.leastSquares(
            3, 5, (x, r) -> Arrays.setAll(r, i -> x[0] * x[2] * T[i] + x[1] - Y[i]));
    Result result = Unsaddle.minimize(f, new double[] {1, 1, 2});
    assertTrue(result.isCertified(), result.message());
    double[] x = {0.3, 2.2, 2};
    Covariance covariance = Unsaddle.covariance(f, x);
    double infinite = Double.POSITIVE_INFINITY;
    assertArrayEquals(
        new double[] {infinite, Math.sqrt(0.88), infinite}, covariance.standardErrors(), 1e-9);
    assertEquals(1, covariance.singularDirections().size());
    String message =
        assertThrows(IllegalArgumentException.class, () -> Unsaddle.standardErrors(f, x))
            .getMessage();
    assertTrue(message.contains("0.148 x[0] - 0.989 x[2]"), message);
  }

  @Test
  void namesTheWayDownFromASaddleOfALikelihood() {
    Objective f = Objective.ofValues(3, x -> 2 * x[0] * x[0] - x[1] * x[1]);
    Covariance covariance = Unsaddle.covariance(f, new double[3]);
    assertEquals(0.5, covariance.standardErrors()[0], 1e-6);
    assertTrue(covariance.message().contains("x[1]") && covariance.message().contains("x[2]"));
    assertEquals(2, covariance.singularDirections().size());
  }

  @Test
  void anUnknownOnItsBoundIsTakenAsFixed() {
    Objective bounded = LINE.plus(Proximal.box(new double[] {-9, -9}, new double[] {9, 0}));
    double[] x = Unsaddle.minimize(bounded, new double[] {0, -1}).x();
    // Through the origin the slope is 66/55, which leaves squares of 6.8 on 4 degrees of freedom.
    assertArrayEquals(
        new double[] {Math.sqrt(1.7 / 55), 0}, Unsaddle.standardErrors(bounded, x), 1e-9);
  }

  @Test
  void keepsItsDigitsWhereTheNormalEquationsWouldLoseThem() {
    // A quadratic in the year. Its leading coefficient has the error that it has when centred.
    Function<Double, Objective> trend =
        origin ->
            Objective.leastSquares(
                3,
                5,
                (x, r, jacobian) -> {
                  for (int i = 0; i < 5; i++) {
                    r[i] = Y[i];
                    for (int j = 0; j < 3; j++) {
                      jacobian[3 * i + j] = Math.pow(T[i] + origin, j);
                      r[i] += x[j] * jacobian[3 * i + j];
                    }
                  }
                });
    double expected = Math.sqrt(86 / 2.0 / 14);
    assertEquals(expected, Unsaddle.standardErrors(trend.apply(2e4), new double[3])[2], 1e-6);
  }

  @Test
  void manyUnknownsGoByProducts() {
    // Each unknown is the mean of two readings, 1 on either side of it.
    int d = 320;
    Expr x = Expr.unknown(d, 1);
    Objective f = Formula.leastSquares(Expr.joinColumns(x.sub(1), x.add(1)), x);
    Arrays.stream(Unsaddle.standardErrors(f, new double[d]))
        .forEach(e -> assertEquals(1, e, 1e-12));
  }

  @Test
  void refusesWhatHasNoStandardErrors() {
    Objective exact = Objective.leastSquares(1, 1, (x, r) -> r[0] = x[0]);
    assertThrows(IllegalArgumentException.class, () -> Unsaddle.covariance(exact, new double[1]));
    assertThrows(
        IllegalArgumentException.class,
        () -> Unsaddle.covariance(LINE.plus(Proximal.l1(1)), new double[2]));
  }
}
