package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;

/** Fits under an L1 term, judged by optimality conditions that are worked out here. */
class SparseFitTest {
  /** Each takes another route. Neighbouring columns are correlated, and none has mean zero. */
  enum Shape {
    NARROW(300, 20, 1, 0.9),
    TALL(9000, 24, 1, 0.9),
    WIDE(50, 1200, 1, 0.8),
    INDEPENDENT_WORDS(3000, 700, 0.02, 0),
    CORRELATED_WORDS(200, 900, 0.1, 0.95);

    final double[][] a;
    final double[] y;
    final Rows rows;

    Shape(int n, int d, double density, double correlation) {
      SplittableRandom random = new SplittableRandom(n);
      a = new double[n][d];
      y = new double[n];
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < d; j++) {
          double fresh = random.nextDouble() < density ? 1 + random.nextGaussian() : 0;
          boolean follows = j > 0 && random.nextDouble() < correlation;
          a[i][j] = follows ? a[i][j - 1] * (1 + 0.1 * random.nextGaussian()) : fresh;
          y[i] += j % 7 == 0 ? a[i][j] * (j % 2 == 0 ? 1 : -1) : 0;
        }
        y[i] += random.nextGaussian();
      }
      rows = density < 1 ? Samples.sparse(a) : Rows.of(a);
    }

    Model model(boolean logistic) {
      return logistic
          ? Models.classify(
                  Dataset.of(rows, Labels.of(Arrays.stream(y).map(Math::signum).toArray())))
              .withL2(0)
          : Models.regress(Dataset.of(rows, Labels.of(y)));
    }

    int[] classes() {
      return Arrays.stream(y)
          .mapToInt(v -> (int) Math.max(0, Math.min(CLASSES - 1, 2 + v)))
          .toArray();
    }

    /** For each class, the slopes of its weights and then of its intercept. */
    double[][] softmaxGradient(double[] x) {
      int d = a[0].length;
      int[] labels = classes();
      double[][] gradient = new double[CLASSES][d + 1];
      for (int i = 0; i < a.length; i++) {
        double[] odds = new double[CLASSES];
        for (int c = 0; c < CLASSES; c++) {
          double score = Samples.dot(a[i], Arrays.copyOfRange(x, c * d, (c + 1) * d));
          odds[c] = Math.exp(score + (x.length > CLASSES * d ? x[CLASSES * d + c] : 0));
        }
        double total = Arrays.stream(odds).sum();
        for (int c = 0; c < CLASSES; c++) {
          double slope = (odds[c] / total - (c == labels[i] ? 1 : 0)) / a.length;
          for (int j = 0; j <= d; j++) {
            gradient[c][j] += slope * (j < d ? a[i][j] : 1);
          }
        }
      }
      return gradient;
    }

    double[] gradient(boolean logistic, double[] x) {
      int d = a[0].length;
      double[] gradient = new double[d + 1];
      for (int i = 0; i < a.length; i++) {
        double margin = Samples.dot(a[i], x) + (x.length > d ? x[d] : 0);
        double sign = Math.signum(y[i]);
        double slope =
            (logistic ? -sign / (1 + Math.exp(sign * margin)) : margin - y[i]) / a.length;
        for (int j = 0; j <= d; j++) {
          gradient[j] += slope * (j < d ? a[i][j] : 1);
        }
      }
      return gradient;
    }
  }

  private static final double L1 = 2e-3;
  private static final int CLASSES = 4;

  @ParameterizedTest
  @CsvSource({
    "NARROW, true, 0, true",
    "NARROW, false, 0.01, false",
    "TALL, true, 0, false",
    "WIDE, true, 0.01, false",
    "CORRELATED_WORDS, true, 0, false"
  })
  void softmaxIsOptimalInFewPasses(Shape shape, boolean intercept, double l2, boolean portable) {
    double l1 = 5 * L1;
    Model model =
        Models.classify(Dataset.of(shape.rows, Labels.of(shape.classes())))
            .withL2(0)
            .withIntercept(intercept);
    Options options = portable ? Options.defaults().withBackend(Backend.JAVA) : Options.defaults();
    Result result =
        Unsaddle.minimize(model.plus(Proximal.elasticNet(l1, l2)), model.start(0), options);
    assertTrue(result.isCertified(), result.message());
    assertTrue(result.counts().gradients() <= 40L * shape.a.length, result.counts().toString());
    double[] x = result.x();
    double[][] gradient = shape.softmaxGradient(x);
    int d = shape.a[0].length;
    for (int c = 0; c < CLASSES; c++) {
      for (int j = 0; j < d; j++) {
        double w = x[c * d + j];
        assertEquals(0, gradient[c][j] + l2 * w + l1 * Math.signum(w), 1e-6 + (w == 0 ? l1 : 0));
      }
      assertEquals(0, intercept ? gradient[c][d] : 0, 1e-6);
    }
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void theFitIsOptimalWithExactZeros(Shape shape) {
    for (int variant = 0; variant < 4; variant++) {
      boolean logistic = variant % 2 == 0;
      double l2 = variant == 3 ? 0.01 : 0;
      Model model = shape.model(logistic).withIntercept(variant < 2);
      Result result = Unsaddle.minimize(model.plus(Proximal.elasticNet(L1, l2)), model.start(0));
      assertTrue(result.isCertified(), result.message());
      assertTrue(
          result.counts().gradients() <= 60L * shape.a.length,
          "variant " + variant + ": " + result.counts());
      double[] x = result.x();
      double[] gradient = shape.gradient(logistic, x);
      for (int j = 0; j < x.length; j++) {
        double weight = j < shape.a[0].length ? L1 : 0;
        double slope = gradient[j] + l2 * x[j] + weight * Math.signum(x[j]);
        assertEquals(
            0, slope, 1e-6 + (x[j] == 0 ? weight : 0), "variant " + variant + ", unknown " + j);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NARROW", "WIDE", "CORRELATED_WORDS"})
  void everyBackEndStartAndToleranceEndsAlike(Shape shape) {
    Model model = shape.model(true);
    Objective objective = model.plus(Proximal.l1(0.02));
    Result usual = Unsaddle.minimize(objective, model.start(0), Options.defaults().withThreads(1));
    assertArrayEquals(
        usual.x(),
        Unsaddle.minimize(objective, model.start(0), Options.defaults().withThreads(3)).x());
    Result other =
        Unsaddle.minimize(
            objective,
            model.randomStart(1),
            Options.defaults().withBackend(Backend.JAVA).withEps(1e-11));
    assertTrue(other.isCertified(), other.message());
    assertEquals(usual.value(), other.value(), 1e-11);
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void aPointThatIsBarelyOffIsRefused(Shape shape) {
    Model model = shape.model(false);
    double[] near = Unsaddle.minimize(model.plus(Proximal.l1(1.001 * 0.02)), model.start(0)).x();
    assertEquals(
        Status.NOT_STATIONARY, Unsaddle.certify(model.plus(Proximal.l1(0.02)), near).status());
  }

  @Test
  void aBudgetEndsTheModelsOwnMethod() {
    Model model = Shape.CORRELATED_WORDS.model(false);
    Result result =
        Unsaddle.minimize(
            model.plus(Proximal.l1(1e-4)),
            model.start(0),
            Options.defaults().withMaxEvaluations(30 * 200));
    assertEquals(Status.BUDGET, result.status());
  }

  @Test
  void theMeansOfCountsCostFewPasses() {
    for (boolean intercept : new boolean[] {true, false}) {
      Model model = Shape.INDEPENDENT_WORDS.model(true).withL2(1e-3).withIntercept(intercept);
      Result result = Unsaddle.minimize(model, model.start(0));
      assertTrue(result.isCertified(), result.message());
      assertTrue(result.counts().gradients() <= 40 * 3000, result.counts().toString());
    }
  }
}
