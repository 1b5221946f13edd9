package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.Samples.Sample;
import org.unsaddle.model.internal.catalog.ModelTable;

class ModelsTest {
  private static final double[][] ROWS = {{1, 2, 3}, {4, 5, 7}, {0, 1, 0}, {2, 2, 1}};

  @Test
  void descriptionsHoldEveryOption() {
    Dataset two = labelled("no", "yes", "no", "yes");
    Dataset numbers = labelled("1", "2", "3", "4");
    assertEquals(
        "classify loss=logistic positive=yes l2=0.0001 intercept=true",
        Models.classify(two).description());
    assertEquals(
        "regress loss=squared scale=1 l2=0 intercept=true", Models.regress(numbers).description());
    assertEquals(
        "regress loss=tukey scale=250 l2=2e-9 intercept=false",
        Models.regress(numbers)
            .withLoss(Loss.TUKEY)
            .withScale(250)
            .withL2(2e-9)
            .withIntercept(false)
            .description());
    assertEquals("pca rank=2 l2=0", Models.pca(two).description());
    assertEquals("phase l2=0", Models.phase(numbers).description());
    assertEquals(
        "mlp hidden=5,3 activation=tanh l2=0.0001", Models.mlp(two).withHidden(5, 3).description());
  }

  @Test
  void theSpellingAndOrderOfPositiveLabelsDoNotMatter() {
    Model model = Models.classify(labelled("0", "1", "2", "3"));
    assertEquals("1,3", model.withPositive("3.0", "+1", "3").options().get("positive"));
  }

  @ParameterizedTest
  @CsvSource({"0,1", "1,2", "-1.0,+1", "no,yes", "9,10"})
  void anyTwoLabelsGiveOneModel(String low, String high) {
    Model model = Models.classify(labelled(low, high, low, high)).withL2(1e-3);
    Model plain = Models.classify(labelled("-1", "1", "-1", "1")).withL2(1e-3);
    double[] x = Unsaddle.minimize(model, model.start(0)).x();
    assertArrayEquals(Unsaddle.minimize(plain, plain.start(0)).x(), x);
    Predictions predictions = model.predictor(x).predict(Rows.of(ROWS));
    assertEquals(
        List.of(low, high, low, high), IntStream.range(0, 4).mapToObj(predictions::text).toList());
  }

  @Test
  void errorsSayWhatToDo() {
    Dataset one = labelled("a", "a", "a", "a");
    Dataset three = labelled("a", "b", "c", "a");
    Dataset numbers = labelled("1", "2", "3", "4");
    refuses("Every row has the label a", () -> Models.classify(one).dimension());
    refuses("Every row has the label a", () -> Models.mlp(one));
    refuses(
        "3 (a, b, c). Name those that count as positive",
        () -> Models.classify(three).withLoss(Loss.SIGMOID).start(0));
    refuses(
        "'d'; the labels are a, b, c", () -> Models.classify(three).withPositive("d").dimension());
    refuses(
        "leave out at least one",
        () -> Models.classify(three).withPositive("a", "b", "c").dimension());
    refuses("choose from sigmoid, logistic", () -> Models.classify(three).withLoss(Loss.TUKEY));
    refuses(
        "choose from squared, cauchy, tukey", () -> Models.regress(numbers).withLoss(Loss.SIGMOID));
    refuses("must be numbers", () -> Models.regress(three));
    refuses("needs a label for each row", () -> Models.phase(Dataset.of(Rows.of(ROWS))));
    refuses("choose a rank from 1 to 3", () -> Models.pca(one).withRank(4).dimension());
    refuses("3 columns are not a square (the nearest are 1 and 4)", () -> Models.sense(numbers));
    refuses(
        "pca has no option 'loss'; it takes rank, l2",
        () -> Models.pca(one).withLoss(Loss.SQUARED));
    refuses(
        "choose a smaller model",
        () ->
            Models.mlp(three)
                .withHidden(Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE)
                .dimension());
    refuses("rank must be at least 1", () -> Models.pca(one).withRank(0));
    refuses("l2 must be a finite number", () -> Models.pca(one).withL2(Double.NaN));
    refuses("scale must be a finite number above 0", () -> Models.regress(numbers).withScale(0));
    refuses("at least 1, not 0", () -> Models.mlp(three).withHidden(4, 0));
    refuses("has 2 entries, but the problem has 6", () -> Models.pca(one).predictor(new double[2]));
    refuses("choose from tanh, softplus", () -> Activation.named("relu"));
    refuses("classify, regress, pca, complete, phase, sense, mlp", () -> ModelTable.named("svm"));
  }

  @Test
  void startsFollowTheSeed() {
    for (Sample sample : Samples.all()) {
      Model model = sample.model();
      assertEquals(model.dimension(), model.start(1).length, sample.name());
      assertTrue(Vectors.isFinite(model.start(1)), sample.name());
      assertArrayEquals(model.start(1), model.start(1), sample.name());
      assertArrayEquals(model.randomStart(1), model.randomStart(1), sample.name());
      assertFalse(Arrays.equals(model.randomStart(1), model.randomStart(2)), sample.name());
    }
  }

  @Test
  void warningsNameFitsThatAreUselessMinima() {
    Model tukey = Models.regress(labelled("100", "200", "300", "400")).withLoss(Loss.TUKEY);
    assertTrue(tukey.warnings(new double[4]).get(0).contains("Raise the scale"));
    assertEquals(List.of(), tukey.withScale(1000).warnings(new double[4]));
    Model sigmoid = Models.classify(labelled("0", "1", "0", "1")).withLoss(Loss.SIGMOID);
    assertTrue(sigmoid.warnings(new double[] {0, 0, 0, -5}).get(0).contains("one class"));
    assertEquals(List.of(), sigmoid.warnings(new double[] {1, 0, 0, -1.5}));
    Model complete =
        Models.complete(Ratings.of(new long[] {1, 2}, new long[] {1, 2}, new double[] {1, 5}));
    assertTrue(complete.warnings(new double[complete.dimension()]).get(0).contains("lower l2"));
    assertEquals(List.of(), complete.warnings(complete.start(0)));
  }

  private static Dataset labelled(String... labels) {
    return Dataset.of(Rows.of(ROWS), Labels.of(List.of(labels)));
  }

  private static void refuses(String words, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(words), message);
  }
}
