package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.Samples.Sample;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.solver.Options;

class PredictorTest {
  private static final Rows ROWS =
      Rows.of(new double[][] {{1, 0, 0, 2}, {0, 1, 0, 0}, {3, 0, 1, 1}});
  private static final Dataset NUMBERS = Dataset.of(ROWS, Labels.of(new double[] {1, 2, 3}));

  @Test
  void valuesFollowTheModels() {
    Predictor regress = Models.regress(NUMBERS).predictor(new double[] {1, 2, 3, 4, -2});
    assertArrayEquals(new double[] {7, 0, 8}, values(regress.predict(ROWS)));
    assertEquals("rmse", regress.score(NUMBERS).metric());
    assertEquals(Math.sqrt((36 + 4 + 25) / 3.0), regress.score(NUMBERS).value(), 1e-14);
    assertArrayEquals(
        new double[] {81, 4, 100},
        values(Models.phase(NUMBERS).predictor(new double[] {1, 2, 3, 4}).predict(ROWS)));
    assertArrayEquals(
        new double[] {9, 2, 9},
        values(Models.sense(NUMBERS).predictor(new double[] {1, 2}).predict(ROWS)));
    assertThrows(
        IllegalArgumentException.class, () -> regress.predict(Rows.of(new double[][] {{1, 2, 3}})));
    assertEquals(3, regress.predict(Samples.sparse(new double[][] {{1, 2}})).value(0));
  }

  @Test
  void aSideWithSeveralLabelsListsThem() {
    Dataset data = Dataset.of(ROWS, Labels.of(List.of("cat", "dog", "eel")));
    Predictor predictor =
        Models.classify(data)
            .withPositive("eel", "cat")
            .withIntercept(false)
            .predictor(new double[] {1, -1, -4, 0});
    assertEquals("cat|eel", predictor.predict(ROWS).label(0));
    assertEquals("dog", predictor.predict(ROWS).label(1));
    assertEquals(2 / 3.0, predictor.score(data).value());
    assertEquals(
        1, predictor.score(Dataset.of(ROWS, Labels.of(List.of("eel", "fox", "dog")))).value());
  }

  @Test
  void testLabelsInAnotherCodingAreRefused() {
    Predictor predictor =
        Models.classify(Dataset.of(ROWS, Labels.of(new int[] {0, 1, 1}))).predictor(new double[5]);
    Dataset test = Dataset.of(ROWS, Labels.of(new int[] {-1, 1, 1}));
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> predictor.score(test))
            .getMessage()
            .contains("'-1'"));
  }

  @Test
  void unseenIdsContributeNothing() {
    Ratings ratings = Ratings.of(new long[] {10, 9}, new long[] {5, 5}, new double[] {2, 4});
    Predictor predictor =
        Models.complete(ratings).predictor(new double[] {2, 3, 5, 0.5, 0.25, 0.125});
    Ratings asked =
        Ratings.of(
            List.of("9", "010", "new", "10", "new"),
            List.of("5", "5", "5", "6", "6"),
            new double[5]);
    assertArrayEquals(
        new double[] {13.625, 18.375, 3.125, 3.25, 3}, values(predictor.predict(asked)));
    assertThrows(IllegalArgumentException.class, () -> predictor.predict(ROWS));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.05})
  void aNetworkPredictsItsLargestOutput(double density) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] a = Samples.rows(random, 700, 40, density);
    Rows rows = density == 1 ? Rows.of(a) : Samples.sparse(a);
    int[] labels = random.ints(700, 8, 11).toArray();
    Dataset data = Dataset.of(rows, Labels.of(labels));
    Model model = Models.mlp(data).withHidden(6, 5);
    double[] x = Samples.normal(random, model.dimension(), 0.7);
    Predictions predictions = model.predictor(x).predict(rows);
    int right = 0;
    for (int i = 0; i < a.length; i++) {
      double[] logits = Samples.logits(a[i], x, Activation.TANH, new int[] {6, 5}, 3);
      int best =
          IntStream.range(0, 3)
              .boxed()
              .max(Comparator.comparingDouble(c -> logits[c]))
              .orElseThrow();
      assertEquals(Integer.toString(8 + best), predictions.label(i));
      assertEquals(
          Math.exp(logits[best]) / Arrays.stream(logits).map(Math::exp).sum(),
          predictions.value(i),
          1e-13);
      right += labels[i] == 8 + best ? 1 : 0;
    }
    assertEquals(right / 700.0, model.predictor(x).score(data).value());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void componentsAreTheCovariancesEigenvectors(boolean sparse) {
    // About the mean (1, 2, 3): ±5 along (0.6, 0.8, 0), ±3 along z and ±1 along (0.8, -0.6, 0).
    double[][] a = {{4, 6, 3}, {-2, -2, 3}, {1, 2, 6}, {1, 2, 0}, {1.8, 1.4, 3}, {0.2, 2.6, 3}};
    Rows rows = sparse ? Samples.sparse(a) : Rows.of(a);
    Model model = Models.pca(rows).withL2(0.5);
    double[] x = Unsaddle.minimize(model, new double[6], Options.defaults().withEps(1e-11)).x();
    PrincipalComponents fit = (PrincipalComponents) model.withL2(0.5).predictor(x);
    assertArrayEquals(new double[] {25 / 3.0, 3}, fit.variances(), 1e-9);
    assertArrayEquals(new double[] {0.6, 0.8, 0}, fit.components()[0], 1e-9);
    assertArrayEquals(new double[] {0, 0, 1}, fit.components()[1], 1e-9);
    assertArrayEquals(new double[] {1, 2, 3}, fit.mean(), 1e-14);
    assertEquals(-5, fit.predict(rows).value(1, 0), 1e-9);
    assertEquals(3, fit.predict(rows).value(2, 1), 1e-9);
    assertEquals(1 / 3.0, fit.score(Dataset.of(rows)).value(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01})
  void componentsAreOrthonormalEvenAtADegeneratePoint(double entry) {
    double[] x = new double[16];
    Arrays.fill(x, entry);
    double[][] components =
        ((PrincipalComponents) Models.pca(ROWS).withRank(4).predictor(x)).components();
    for (int at = 0; at < 16; at++) {
      assertEquals(
          at / 4 == at % 4 ? 1 : 0, Vectors.dot(components[at / 4], components[at % 4]), 1e-14);
    }
  }

  @Test
  void aRestoredPredictorPredictsTheSameAndADamagedOneIsRefused() {
    Ratings pairs = Ratings.of(new long[] {0, 7, 8}, new long[] {0, 0, 0}, new double[3]);
    for (Sample sample : Samples.all()) {
      Predictor predictor = sample.model().predictor(sample.model().randomStart(1));
      Rows rows =
          Rows.of(
              Samples.rows(
                  new SplittableRandom(2), 5, sample.name().endsWith("dense") ? 9 : 49, 1));
      Function<Predictor, List<String>> lines =
          p -> {
            Predictions predictions =
                p.model().equals("complete") ? p.predict(pairs) : p.predict(rows);
            return IntStream.range(0, 3)
                .mapToObj(i -> predictions.text(i) + predictions.value(i))
                .toList();
          };
      PredictorState state = AbstractPredictor.stateOf(predictor);
      assertEquals(lines.apply(predictor), lines.apply(ModelTable.restore(state)), sample.name());
      assertThrows(
          IllegalArgumentException.class,
          () -> ModelTable.restore(state.withArray("x", new double[1])));
      for (String setting : state.settings().keySet()) {
        assertThrows(
            IllegalArgumentException.class,
            () -> ModelTable.restore(state.withSetting(setting, "?")));
      }
      assertThrows(
          IllegalArgumentException.class,
          () -> ModelTable.restore(new PredictorState(1, state.model(), null, null, null)));
      assertThrows(
          IllegalArgumentException.class,
          () ->
              ModelTable.restore(
                  new PredictorState(
                      2, state.model(), state.settings(), state.texts(), state.arrays())));
    }
  }

  private static double[] values(Predictions predictions) {
    return IntStream.range(0, predictions.size()).mapToDouble(predictions::value).toArray();
  }
}
