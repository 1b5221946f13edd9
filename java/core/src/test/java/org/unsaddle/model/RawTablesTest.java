package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.Missing;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;
import org.unsaddle.testing.TestFiles;

/**
 * The models on tables with times, ids and money in their columns, against LAPACK and scikit-learn.
 */
class RawTablesTest {
  private static final ReadOptions UNLABELLED = ReadOptions.defaults().withLabelUse(LabelUse.NONE);

  @ParameterizedTest
  @CsvSource({
    "longley.csv,0.01,auto,0.0440722",
    "longley.csv,0,auto,0.0261383",
    "longley.csv,0,lbfgs,0.0261383",
    "ms-line.csv,0.1,auto,0.0002",
    "taxi-two-times.csv,0,auto,1.72381262"
  })
  void regressionReachesThePublishedObjective(
      String file, double l1, String solver, double objective) {
    try (Dataset data = DataFiles.readDataset(TestFiles.shared("faults/" + file))) {
      Model model = Models.regress(data);
      Objective f = l1 == 0 ? model : model.plus(Proximal.l1(l1));
      Result result = certified(f, model.start(0), solver);
      assertEquals(objective, result.value(), 2e-6 * objective);
      assertTrue(Unsaddle.certify(f, result.x()).isCertified());
      Options loose =
          Options.defaults().withSolver("gd").withMaxEvaluations(200L * data.rows().rows());
      Result early = Unsaddle.certify(f, Unsaddle.minimize(f, model.start(0), loose).x());
      assertEquals(Status.NOT_STATIONARY, early.status(), early.message());
    }
  }

  @Test
  void aLineThroughTheOriginIsNotTheFitOfUnixTimes() {
    try (Dataset data = DataFiles.readDataset(TestFiles.shared("faults/ms-line.csv"))) {
      double[] flat = DataFiles.readVector(TestFiles.shared("faults/ms-line-flat.npy"));
      Result result = Unsaddle.certify(Models.regress(data).plus(Proximal.l1(0.1)), flat);
      assertEquals(Status.NOT_STATIONARY, result.status(), result.message());
      assertEquals(72.46, result.predictedDecrease().orElseThrow(), 0.1);
    }
  }

  /** On orthogonal centred columns, each weight is the soft threshold of its own regression. */
  @ParameterizedTest
  @CsvSource({"1e8,0", "1,1.7e9", "1e3,1.7e12", "1e-6,0", "1e4,1e7"})
  void lassoMatchesItsClosedFormWhateverAColumnHolds(double deviation, double mean) {
    double l1 = 0.01;
    double[] spreads = {deviation, 1, 3, 0.5};
    double[] effects = {5, -2, 0.001, 1};
    double[][] rows = new double[32][4];
    double[] labels = new double[32];
    for (int i = 0; i < 32; i++) {
      labels[i] = 134 + sign(i, 4);
      for (int j = 0; j < 4; j++) {
        rows[i][j] = spreads[j] * sign(i, j) + (j == 0 ? mean : j);
        labels[i] += effects[j] * sign(i, j);
      }
    }
    double minimum = 0.5;
    for (int j = 0; j < 4; j++) {
      double missed = Math.min(Math.abs(effects[j]), l1 / spreads[j]);
      minimum += missed * missed / 2 + l1 * (Math.abs(effects[j]) - missed) / spreads[j];
    }
    try (Dataset data = Dataset.of(Rows.of(rows), Labels.of(labels))) {
      Objective f = Models.regress(data).plus(Proximal.l1(l1));
      assertEquals(minimum, certified(f, new double[5], "auto").value(), 1e-6 * minimum);
    }
  }

  @Test
  void aTimestampDoesNotSwampTheSecondComponent() {
    try (Dataset data =
        DataFiles.readDataset(TestFiles.shared("faults/taxi-ms-pca.csv"), UNLABELLED)) {
      assertVariances(Models.pca(data), "auto", 5.777e17, 115.21);
    }
  }

  @ParameterizedTest
  @CsvSource({"600,15000,auto", "8,15000,gose", "8,1e9,auto", "8,1e9,lbfgs", "40,1,auto"})
  void componentsAreFoundHoweverWidelyTheySpread(int columns, double largest, String solver) {
    double[] deviations = new double[columns];
    Arrays.setAll(deviations, j -> 1 - 0.1 * j / columns);
    deviations[0] = 13 * largest;
    deviations[1] = 12;
    deviations[2] = 5;
    // Rows ±√d·σ·e give the covariance diag(σ²); a reflection of the small columns mixes them.
    double[] mirror = new double[columns];
    Vectors.randomUnit(new SplittableRandom(1), mirror);
    mirror[0] = 0;
    Vectors.normalize(mirror);
    double[][] rows = new double[2 * columns][columns];
    for (int i = 0; i < rows.length; i++) {
      rows[i][i / 2] = sign(i, 0) * Math.sqrt(columns) * deviations[i / 2];
      Vectors.axpy(-2 * Vectors.dot(mirror, rows[i]), mirror, rows[i]);
    }
    assertVariances(
        Models.pca(Rows.of(rows)).withRank(3), solver, 169 * largest * largest, 144, 25);
  }

  @Test
  void goseFindsTheComponentsOfRawPenguins() {
    ReadOptions options = UNLABELLED.withMissing(Missing.DROP);
    try (Dataset data = DataFiles.readDataset(TestFiles.shared("csv/penguins.csv"), options)) {
      assertVariances(Models.pca(data).withRank(3), "gose", 646586.4, 50.74937, 16.36400);
    }
  }

  @Test
  void aRankAboveThatOfTheDataIsCertified() {
    double[][] rows = {{1, 2, 3, 5}, {2, 4, 6, 5}, {3, 6, 9, 5}, {6, 12, 18, 5}};
    Model model = Models.pca(Rows.of(rows)).withRank(3);
    double[] variances =
        ((PrincipalComponents) model.predictor(certified(model, model.start(0), "auto").x()))
            .variances();
    assertArrayEquals(new double[] {49, 0, 0}, variances, 1e-9);
  }

  @Test
  void separableClassesHaveNoMinimum() {
    double[][] rows = {{1, 0}, {2, 1}, {-1, 0.5}, {-3, 1}};
    try (Dataset data = Dataset.of(Rows.of(rows), Labels.of(new int[] {1, 1, 0, 0}))) {
      Model model = Models.classify(data).withL2(0);
      Result result = Unsaddle.minimize(model, model.start(0));
      assertEquals(Status.UNBOUNDED, result.status(), result.message());
      assertTrue(result.message().contains("separable"), result.message());
      assertTrue(model.warnings(result.x()).toString().contains("separable"));
      assertEquals(
          List.of(),
          model.warnings(certified(model.plus(Proximal.l1(0.01)), model.start(0), "auto").x()));
    }
  }

  @ParameterizedTest
  @CsvSource({"1,true", "0,false"})
  void aColumnThatMarksRowsOfOneClassIsWarnedOf(int firstLabel, boolean separated) {
    double[][] rows = new double[16][];
    int[] labels = new int[16];
    Arrays.setAll(rows, i -> new double[] {i < 4 ? 1 : 0, sign(i, 0)});
    Arrays.setAll(labels, i -> i < 2 ? firstLabel : i < 4 ? 1 : i >> 1 & 1);
    try (Dataset data = Dataset.of(Rows.of(rows), Labels.of(labels))) {
      Model model = Models.classify(data).withL2(0);
      Result result = certified(model, model.start(0), "auto");
      assertEquals((separated ? 0.75 : 1) * Math.log(2), result.value(), 1e-10);
      assertEquals(separated, result.message().contains("separable"), result.message());
    }
  }

  @ParameterizedTest
  @CsvSource({"1e3,1,200,2", "1.7e9,1e4,200,2", "1.7e9,1e4,12000,200"})
  void theSigmoidLossFitsARawColumnAsItDoesAStandardOne(
      double mean, double deviation, int n, int columns) {
    double[] values = new double[2];
    for (int raw = 0; raw < 2; raw++) {
      SplittableRandom random = new SplittableRandom(1);
      double[][] rows = new double[n][];
      int[] labels = new int[n];
      for (int i = 0; i < rows.length; i++) {
        double u = random.nextGaussian();
        rows[i] = random.doubles(columns, -2, 2).toArray();
        rows[i][0] = raw == 0 ? u : mean + deviation * u;
        labels[i] = u + rows[i][1] + random.nextGaussian() / 2 > 0.3 ? 1 : 0;
      }
      try (Dataset data = Dataset.of(Rows.of(rows), Labels.of(labels))) {
        Model model = Models.classify(data).withLoss(Loss.SIGMOID);
        values[raw] = certified(model, model.start(0), "auto").value();
      }
    }
    // The penalty depends on the column's units, but only a little.
    assertEquals(values[0], values[1], 0.02);
  }

  @Test
  void aDeepNetworkLeavesZeroWeights() {
    try (Dataset data = DataFiles.readDataset(TestFiles.sample("classes.libsvm"))) {
      Model model = Models.mlp(data).withHidden(4, 4).withL2(1e-3);
      double[] zero = new double[model.dimension()];
      assertTrue(model.warnings(zero).toString().contains("ignores its input"));
      double[] x = certified(model, zero, "auto").x();
      assertTrue(model.predictor(x).score(data).value() > 0.8);
    }
  }

  private static void assertVariances(Model model, String solver, double... expected) {
    double[] x = certified(model, model.start(0), solver).x();
    double[] variances = ((PrincipalComponents) model.predictor(x)).variances();
    for (int c = 0; c < expected.length; c++) {
      assertEquals(expected[c], variances[c], 1e-3 * expected[c], Arrays.toString(variances));
    }
    assertTrue(Unsaddle.certify(model, x).isCertified());
  }

  private static Result certified(Objective f, double[] start, String solver) {
    Result result = Unsaddle.minimize(f, start, Options.defaults().withSolver(solver));
    assertTrue(result.isCertified(), result.message());
    return result;
  }

  private static int sign(int row, int bit) {
    return 1 - 2 * (row >> bit & 1);
  }
}
