import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Model;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Result;
import org.unsaddle.spark.SparkRows;

/**
 * Fits one logistic regression with each library that the arguments name, in their order and in the
 * same JVMs. The minimum is unique, so every fit must find the same point.
 */
public final class Job {
  private static final int ROWS = 2000;
  private static final int COLUMNS = 20;
  private static final double L2 = 0.01;

  private Job() {}

  public static void main(String[] libraries) {
    try (JavaSparkContext context = new JavaSparkContext()) {
      StructType schema =
          new StructType().add("label", "double").add("features", SQLDataTypes.VectorType());
      Dataset<Row> data =
          SparkSession.builder()
              .getOrCreate()
              .createDataFrame(context.parallelize(rows(), 2), schema);
      double[] first = null;
      for (String library : libraries) {
        double[] x = library.equals("mllib") ? mllib(data) : unsaddle(data);
        first = first == null ? x : first;
        for (int j = 0; j < x.length; j++) {
          require(
              Math.abs(x[j] - first[j]) < 1e-5,
              library + " gave " + Arrays.toString(x) + " for " + Arrays.toString(first));
        }
      }
      requireNative();
      context.parallelize(List.of(0, 1), 2).foreach(task -> requireNative());
      System.out.println("The fits agree on Spark " + context.version() + ".");
    }
  }

  /** Dense, so that MLlib hands blocks of them to the system's BLAS. */
  private static List<Row> rows() {
    SplittableRandom random = new SplittableRandom(1);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      double[] a = random.doubles(COLUMNS, -1, 1).toArray();
      double margin = IntStream.range(0, COLUMNS).mapToDouble(j -> a[j] * Math.sin(j)).sum();
      rows.add(RowFactory.create(margin > random.nextGaussian() ? 1.0 : 0.0, Vectors.dense(a)));
    }
    return rows;
  }

  private static double[] mllib(Dataset<Row> data) {
    LogisticRegressionModel model =
        new LogisticRegression().setRegParam(L2).setStandardization(false).setTol(1e-12).fit(data);
    double[] x = Arrays.copyOf(model.coefficients().toArray(), COLUMNS + 1);
    x[COLUMNS] = model.intercept();
    return x;
  }

  private static double[] unsaddle(Dataset<Row> data) {
    try (SparkRows rows = SparkRows.of(data)) {
      Model model = rows.classify().withL2(L2);
      Result result = Unsaddle.minimize(model, model.start(0));
      require(result.isCertified(), result.message());
      return result.x();
    }
  }

  /** Had either library fallen back to Java, their agreement would prove nothing. */
  private static void requireNative() {
    for (Object netlib : List.of(BLAS.getInstance(), LAPACK.getInstance())) {
      require(netlib.getClass().getSimpleName().startsWith("JNI"), "MLlib runs on " + netlib);
    }
    Objective parabola =
        Objective.of(
            1,
            (x, gradient) -> {
              gradient[0] = x[0];
              return x[0] * x[0] / 2;
            });
    Backend backend = Unsaddle.minimize(parabola, new double[] {1}).backend();
    require(backend == Backend.NATIVE, "Unsaddle runs on " + backend.label());
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalStateException(fault);
    }
  }
}
