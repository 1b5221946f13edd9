package org.unsaddle.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseVector;
import breeze.linalg.eigSym;
import breeze.linalg.operators.HasOps$;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.feature.LabeledPoint;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Models;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** Breeze and MLlib on the system's OpenBLAS, in one JVM with ours. */
@Tag("slow")
class SystemBlasTest {
  private static final Path SYSTEM = Path.of("/usr/lib/x86_64-linux-gnu/openblas-pthread");

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bothAreRightBeforeDuringAndAfterASolve(boolean hostFirst, @TempDir Path folder)
      throws Exception {
    Sparks.assumeSupportedJdk();
    assumeTrue(Files.exists(SYSTEM), "Debian's libopenblas0-pthread is not installed.");
    Path log = folder.resolve("log");
    Process host =
        Jvms.of("1g", SystemBlasTest.class.getName(), List.of("" + hostFirst, solve().name()))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertTrue(host.waitFor(5, TimeUnit.MINUTES));
      assertEquals(0, host.exitValue(), Files.readString(log));
    } finally {
      host.destroyForcibly();
    }
  }

  /** Arguments: whether the host's libraries load first, and the back end that must run. */
  public static void main(String[] arguments) throws Exception {
    Backend best = Backend.valueOf(arguments[1]);
    try (SparkSession spark = Sparks.builder("local[1]").getOrCreate()) {
      if (Boolean.parseBoolean(arguments[0])) {
        checkHost(spark);
      }
      assertEquals(best, solve());
      CompletableFuture<?> host = CompletableFuture.runAsync(() -> checkHost(spark));
      while (!host.isDone()) {
        assertEquals(best, solve());
      }
      host.join();
      checkHost(spark);
    }
  }

  /** The variances are 2 and 1/2, so the minimum is -1. Its certificate needs LAPACK. */
  private static Backend solve() {
    try (Rows rows = Rows.of(new double[][] {{2, 0}, {-2, 0}, {0, 1}, {0, -1}})) {
      Result result =
          Unsaddle.minimize(
              Models.pca(rows).withRank(1), new double[2], Options.defaults().withThreads(1));
      assertTrue(result.isCertified(), result.message());
      assertEquals(-1, result.value(), 1e-6);
      return result.backend();
    }
  }

  private static void checkHost(SparkSession spark) {
    assertEquals("JNIBLAS", BLAS.getInstance().getClass().getSimpleName());
    assertEquals("JNILAPACK", LAPACK.getInstance().getClass().getSimpleName());
    checkBreeze();
    checkMllib(spark);
  }

  /** The square of [2 1; 1 2] has eigenvalues 1 and 9. */
  private static void checkBreeze() {
    DenseMatrix<Object> a = new DenseMatrix<>(2, 2, new double[] {2, 1, 1, 2});
    DenseMatrix<Object> square = HasOps$.MODULE$.impl_OpMulMatrix_DMD_DMD_eq_DMD().apply(a, a);
    DenseVector<Object> values = eigSym.EigSym_DM_Impl$.MODULE$.apply(square).eigenvalues();
    assertArrayEquals(new double[] {1, 9}, (double[]) values.data(), 1e-14);
  }

  /** With a feature for each group, the weights are the groups' log odds. */
  private static void checkMllib(SparkSession spark) {
    int[] positives = {8, 3, 5};
    List<LabeledPoint> points = new ArrayList<>();
    double[] expected = new double[positives.length];
    for (int j = 0; j < positives.length; j++) {
      double[] features = new double[positives.length];
      features[j] = 1;
      expected[j] = Math.log(positives[j] / (10.0 - positives[j]));
      for (int i = 0; i < 1000; i++) {
        points.add(new LabeledPoint(i % 10 < positives[j] ? 1 : 0, Vectors.dense(features)));
      }
    }
    var model =
        new LogisticRegression()
            .setFitIntercept(false)
            .setTol(1e-10)
            .fit(spark.createDataFrame(points, LabeledPoint.class));
    assertArrayEquals(expected, model.coefficients().toArray(), 1e-5);
  }
}
