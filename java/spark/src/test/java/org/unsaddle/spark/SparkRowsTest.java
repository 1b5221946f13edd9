package org.unsaddle.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.SolveException;
import org.unsaddle.solver.Status;
import org.unsaddle.testing.TestFiles;

class SparkRowsTest {
  private static final StructType COLUMNS =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", DataTypes.DoubleType);

  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sparks.builder("local[2]").getOrCreate();
  }

  @AfterAll
  static void stop() {
    if (spark != null) {
      spark.stop();
    }
  }

  private static Dataset<Row> frame(List<Row> rows, int partitions) {
    return spark.createDataFrame(
        new JavaSparkContext(spark.sparkContext()).parallelize(rows, partitions), COLUMNS);
  }

  /** The same random rows, here and on Spark. */
  private record Twins(org.unsaddle.data.Dataset local, Dataset<Row> remote) {
    static Twins of(int columns, double density, double offset, int partitions) {
      SplittableRandom random = new SplittableRandom(columns);
      double[][] values = new double[40][columns];
      double[] labels = new double[values.length];
      List<Row> rows = new ArrayList<>();
      for (int i = 0; i < values.length; i++) {
        Arrays.setAll(values[i], j -> random.nextDouble() < density ? random.nextGaussian() : 0);
        values[i][0] += offset;
        labels[i] = random.nextInt(2);
        Vector dense = Vectors.dense(values[i]);
        rows.add(RowFactory.create(i % 3 == 0 ? dense : dense.toSparse(), labels[i]));
      }
      return new Twins(
          org.unsaddle.data.Dataset.of(Rows.of(values), Labels.of(labels)),
          frame(rows, partitions));
    }
  }

  /**
   * The widths give a Hessian with each gradient, on request, never, and a broadcast and a tree.
   */
  @ParameterizedTest
  @CsvSource({"5, 1, 3", "30, 0.2, 45", "900, 0.02, 2", "3000, 0.01, 2", "130000, 0.0002, 33"})
  void derivativesAreThoseOfTheLocalModels(int columns, double density, int partitions) {
    Twins twins = Twins.of(columns, density, 0, partitions);
    try (SparkRows rows = SparkRows.of(twins.remote())) {
      assertEquals(40, rows.rows());
      assertEquals(columns, rows.columns());
      assertSameDerivatives(
          Models.classify(twins.local()).withLoss(Loss.SIGMOID).withL2(0.1),
          rows.classify().withLoss(Loss.SIGMOID).withL2(0.1));
      if (partitions < 10) {
        assertSameDerivatives(
            Models.regress(twins.local()).withLoss(Loss.TUKEY).withScale(3).withIntercept(false),
            rows.regress().withLoss(Loss.TUKEY).withScale(3).withIntercept(false));
        assertSameDerivatives(Models.pca(twins.local()).withL2(0.1), rows.pca().withL2(0.1));
      }
    }
  }

  @Test
  void theCovarianceSurvivesAHugeMean() {
    Twins centred = Twins.of(12, 0.2, 0, 3);
    try (SparkRows rows = SparkRows.of(Twins.of(12, 0.2, 1e7, 3).remote())) {
      Model local = Models.pca(centred.local());
      double expected = Unsaddle.minimize(local, local.start(0)).value();
      Model model = rows.pca();
      assertEquals(expected, Unsaddle.minimize(model, local.start(0)).value(), -1e-7 * expected);
    }
  }

  private static void assertSameDerivatives(Model local, Model remote) {
    assertEquals(local.description(), remote.description());
    double[] x = local.randomStart(1);
    double[] v = local.randomStart(2);
    List<BiFunction<Oracle, double[], Double>> operations =
        List.of(
            (oracle, out) -> oracle.evaluate(Batch.ALL, x, out),
            (oracle, out) -> {
              oracle.gradientDifference(Batch.ALL, x, v, out);
              return oracle.value(Batch.ALL, x);
            },
            (oracle, out) -> {
              oracle.hessianProduct(Batch.ALL, x, v, out);
              return 0.0;
            },
            (oracle, out) -> multiplyByFormed(oracle, x, v, out));
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle here = OracleSource.of(local).open(engine);
        Oracle there = OracleSource.of(remote).open(engine)) {
      for (BiFunction<Oracle, double[], Double> operation : operations) {
        double[] expected = new double[x.length];
        double[] actual = new double[x.length];
        assertEquals(operation.apply(here, expected), operation.apply(there, actual), 1e-12);
        assertArrayEquals(expected, actual, 1e-12);
      }
    }
  }

  private static double multiplyByFormed(Oracle oracle, double[] x, double[] v, double[] out) {
    try (Hessian hessian = oracle.hessianAt(Batch.ALL, x);
        Matrix formed = x.length < 1000 ? hessian.form() : null) {
      if (formed == null) {
        hessian.multiply(v, out);
      } else {
        formed.symmetricMultiply(v, out);
      }
    }
    return 0;
  }

  /** With too many columns for a matrix, the certificate is Lanczos, a round for each product. */
  @Test
  void wideSaddlesAreFoundAndLeft() {
    Twins twins = Twins.of(2100, 0.01, 0, 2);
    Options options = Options.defaults().withEps(1e-6).withEpsH(0.05);
    try (SparkRows rows = SparkRows.of(twins.remote())) {
      Model model = rows.pca().withRank(1);
      double[] zero = new double[model.dimension()];
      assertEquals(Status.SADDLE, Unsaddle.certify(model, zero, options).status());
      Result result = Unsaddle.minimize(model, zero, options);
      assertTrue(result.isCertified(), result.message());
      assertTrue(
          Unsaddle.certify(Models.pca(twins.local()).withRank(1), result.x(), options)
              .isCertified());
    }
  }

  /** The formulas of the manual's cost model, with what Spark adds to a task's result. */
  @ParameterizedTest
  @CsvSource({"123, 1", "3000, 0.01", "50000, 0.001"})
  void aRoundReturnsTheStatedBytesAndLeavesNoPointBehind(int columns, double density)
      throws Exception {
    int d = columns + 1;
    long numbers = d <= 2048 ? d + 1 + d * (d + 1L) : 3L * d + 1;
    List<Long> sizes = new CopyOnWriteArrayList<>();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd end) {
            sizes.add(end.taskMetrics().resultSize());
          }
        };
    SparkContext context = spark.sparkContext();
    try (SparkRows rows = SparkRows.of(Twins.of(columns, density, 0, 2).remote());
        Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = OracleSource.of(rows.classify().withLoss(Loss.SIGMOID)).open(engine)) {
      context.listenerBus().waitUntilEmpty();
      context.addSparkListener(listener);
      oracle.evaluate(Batch.ALL, new SplittableRandom(0).doubles(d).toArray(), new double[d]);
      context.listenerBus().waitUntilEmpty();
      assertEquals(2, sizes.size());
      sizes.forEach(size -> assertEquals(8.0 * numbers + 2000, size, 2000 + 0.1 * numbers));
      for (int tries = 0; holdsBroadcastOf(8 * 50_000); tries++) {
        assertTrue(tries < 200, "the broadcast point was never released");
        Thread.sleep(50);
      }
    } finally {
      context.removeSparkListener(listener);
    }
  }

  private static boolean holdsBroadcastOf(long bytes) {
    BlockManager blocks = spark.sparkContext().env().blockManager();
    return blocks
        .getMatchingBlockIds(BlockId::isBroadcast)
        .exists(
            id -> blocks.getStatus(id).exists(block -> Math.abs(block.memSize() - bytes) < 1000));
  }

  @Test
  void aBatchFollowsFromItsSeed() {
    try (SparkRows rows = SparkRows.of(Twins.of(5, 1, 0, 7).remote());
        Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = OracleSource.of(rows.regress()).open(engine)) {
      double[] x = {1, 2, 3, 4, 5, 6};
      double[] values =
          Arrays.stream(new long[] {1, 1, 2})
              .mapToDouble(
                  seed -> oracle.value(new Batch(40).draw(new SplittableRandom(seed), 3), x))
              .toArray();
      assertEquals(values[0], values[1]);
      assertTrue(values[0] != values[2]);
    }
  }

  @Test
  void reachesTheObjectiveOfMllibInHalfItsRounds() {
    Dataset<Row> data =
        spark
            .read()
            .format("libsvm")
            .option("numFeatures", 123)
            .load(TestFiles.shared("libsvm/a9a").toString())
            .withColumn("label", functions.expr("cast(label > 0 as double)"));
    LogisticRegressionModel peer =
        new LogisticRegression().setRegParam(1e-4).setStandardization(false).fit(data);
    double[] theirs = Arrays.copyOf(peer.coefficients().toArray(), 124);
    theirs[123] = peer.intercept();
    double[] history = peer.summary().objectiveHistory();
    try (SparkRows rows = SparkRows.of(data)) {
      Model model = rows.classify().withLoss(Loss.LOGISTIC).withL2(1e-4);
      Result result = Unsaddle.minimize(model, model.start(0));
      assertTrue(result.isCertified(), result.message());
      assertTrue(result.value() <= history[history.length - 1]);
      assertTrue(2 * rows.rounds() <= history.length, rows.rounds() + " against " + history.length);
      assertEquals(history[history.length - 1], Unsaddle.certify(model, theirs).value(), 1e-10);
    }
  }

  @Test
  void unfitDataIsRefused() {
    Row good = RowFactory.create(Vectors.dense(1, 2), 1.0);
    Row longer = RowFactory.create(Vectors.dense(1, 2, 3), 0.0);
    assertRefused(frame(List.of(), 2), "empty");
    assertRefused(frame(List.of(good), 1).drop("features"), "no column named features");
    assertRefused(frame(List.of(good), 1).withColumn("features", functions.lit(1)), "vectors");
    assertRefused(frame(List.of(good, longer), 1), "differ in length");
    assertRefused(frame(List.of(good, longer), 2), "differ in length");
    assertRefused(
        frame(List.of(good, RowFactory.create(Vectors.dense(1, Double.NaN), 1.0)), 1),
        "Row 2 of partition 0 has NaN among its features");
    assertRefused(
        frame(List.of(RowFactory.create(Vectors.dense(1, 2), null)), 1), "null for its label");
  }

  private static void assertRefused(Dataset<Row> data, String words) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> SparkRows.of(data)).getMessage();
    assertTrue(message.contains(words), message);
    assertTrue(spark.sparkContext().getPersistentRDDs().isEmpty());
  }

  @Test
  void rowsThatComeBackChangedAreNeverCertified() {
    Dataset<Row> fickle =
        Twins.of(5, 1, 0, 2)
            .remote()
            .withColumn("label", functions.expr("java_method('java.lang.Math', 'random')"));
    try (SparkRows rows = SparkRows.of(fickle)) {
      Model model = rows.regress();
      int id =
          new JavaSparkContext(spark.sparkContext()).getPersistentRDDs().keySet().iterator().next();
      spark.sparkContext().env().blockManager().master().removeRdd(id, true);
      SolveException failure =
          assertThrows(SolveException.class, () -> Unsaddle.minimize(model, model.start(0)));
      assertTrue(failure.getCause().getMessage().startsWith("The rows changed"));
      assertFalse(failure.result().isCertified());
    }
  }

  @Test
  void closedRowsCannotBeUsed() {
    SparkRows rows = SparkRows.of(Twins.of(5, 1, 0, 2).remote());
    Model model = rows.classify();
    rows.close();
    assertTrue(spark.sparkContext().getPersistentRDDs().isEmpty());
    assertThrows(IllegalStateException.class, () -> model.randomStart(0));
  }
}
